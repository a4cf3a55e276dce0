import * as z from 'zod';
import { ProtocolError } from '../errors.js';
import { serverMessageSchema, type ServerMessage } from '../wire/answers.js';

export interface Unreadable {
  readonly type: 'unreadable';
  /** The subscription that it was for, if that much can be read. */
  readonly id?: string;
  readonly error: ProtocolError;
}

const envelopeSchema = z.object({ type: z.string(), id: z.string().optional() });
const KNOWN_TYPES = new Set<string>(serverMessageSchema.options.map(({ shape }) => shape.type.value));

function unreadable(cause: string, id?: string): Unreadable {
  const message = `The server sent a message that this client cannot read (${cause}). Check that their releases match.`;
  return { type: 'unreadable', id, error: new ProtocolError('bad_message', message) };
}

/** A type of message that a later release added comes out as undefined. */
export function parseMessage(data: unknown): ServerMessage | Unreadable | undefined {
  let value: unknown;
  try {
    value = JSON.parse(String(data));
  } catch {
    return unreadable('it is not JSON');
  }
  const result = serverMessageSchema.safeParse(value);
  if (result.success) return result.data;
  const envelope = envelopeSchema.safeParse(value).data;
  if (envelope && !KNOWN_TYPES.has(envelope.type)) return undefined;
  const [{ path, message }] = result.error.issues;
  return unreadable(`${path.join('.')}: ${message}`, envelope?.id);
}
