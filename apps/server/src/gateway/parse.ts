import { LIMITS, ProtocolError } from '@bellwether/protocol';
import type { ZodArray, ZodObject, ZodType } from 'zod';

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

export function parseJson(bytes: Buffer): unknown {
  const text = bytes.toString();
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

/** Checks a body's one long list item by item, since zod would list every fault of a million before it reported one. */
export function checkWithList<T, Key extends string>(
  schema: ZodType<T> & Pick<ZodObject<Record<Key, ZodArray<ZodType>>>, 'shape'>,
  key: Key,
  body: unknown,
): T {
  const items = (body as Partial<Record<Key, unknown>> | null)?.[key];
  if (!Array.isArray(items)) return check(schema, body);
  return {
    ...check(schema, { ...(body as object), [key]: [] }),
    [key]: items.map((item, index) => check(schema.shape[key].element, item, [key, index])),
  };
}

/** A query's parameters. An empty one is left out, and a repeated one makes a list. */
export function parameters(query: URLSearchParams): Record<string, string | undefined> {
  const given = [...query].filter(([, value]) => value !== '');
  const joined = new Map<string, string>();
  for (const [name, value] of given)
    joined.set(name, joined.has(name) ? `${joined.get(name) ?? ''},${value}` : value);
  return Object.fromEntries(joined);
}
