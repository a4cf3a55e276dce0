import { LIMITS, ProtocolError } from '@bellwether/protocol';
import type { ZodType } from 'zod';

const LONGEST_MESSAGE = 300;

/** Counts brackets outside strings, and gives up early, so that deep nesting never reaches the parser. */
function tooDeep(text: string): boolean {
  for (let index = 0, depth = 0, quoted = false; index < text.length; index++) {
    const character = text[index];
    if (character === '"') quoted = !quoted;
    else if (quoted) index += character === '\\' ? 1 : 0;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > LIMITS.jsonDepth) return true;
  }
  return false;
}

export function parseJson(text: string): unknown {
  if (tooDeep(text))
    throw new ProtocolError('limit_exceeded', `JSON may nest ${LIMITS.jsonDepth} deep at most.`);
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new ProtocolError('bad_message', 'That is not JSON.');
  }
}

/** Checks a value against a schema, and names the first field that fails. */
export function check<T>(schema: ZodType<T>, value: unknown, where: PropertyKey[] = []): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = [...where, ...issue.path].map((key) =>
    typeof key === 'number' ? `[${key}]` : `.${String(key)}`,
  );
  const message = [field.join('').slice(1), issue.message].filter(Boolean).join(': ');
  throw new ProtocolError(
    issue.code === 'too_big' && issue.origin === 'array' ? 'limit_exceeded' : 'bad_message',
    message.slice(0, LONGEST_MESSAGE),
  );
}
