import { InputError } from '@bellwether/engine';
import { ProtocolError } from '@bellwether/protocol';
import type { Logger } from 'pino';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What a client may be told of an error. One that nobody foresaw goes to the log instead. */
export function forClient(error: unknown, log: Logger): ProtocolError {
  if (error instanceof ProtocolError) return error;
  if (error instanceof InputError)
    return new ProtocolError(
      'bad_request',
      error.message,
      error.remedies.length > 0 ? [...error.remedies] : undefined,
    );
  log.error({ err: error }, 'a request failed');
  return new ProtocolError('internal', "The request failed. The server's log has the cause.");
}
