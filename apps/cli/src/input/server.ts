import { InputError } from '@bellwether/core-math';
import { connect, ERRORS, ProtocolError, type Client } from '@bellwether/protocol';
import { type Observable, concatMap, first, firstValueFrom, merge } from 'rxjs';
import { printable } from '../output/printable.js';

export function explain(error: unknown): unknown {
  if (!(error instanceof ProtocolError)) return error;
  const message = printable(error.message);
  if (error.code === 'unauthorized')
    return new InputError('The server wants another token. Set BELLWETHER_TOKEN.');
  return ERRORS[error.code].transient ? new Error(message) : new InputError(message);
}

/** Does some work with a running server, and words its refusals for the terminal. */
export async function withServer<T>(url: string, work: (client: Client) => Promise<T>): Promise<T> {
  // Loaded only now, or it would slow the start of every command.
  const { WebSocket } = await import('ws');
  let client: Client | undefined;
  try {
    client = connect({ url, token: process.env.BELLWETHER_TOKEN?.trim(), WebSocket });
    // A server that was never there is more likely a wrong address than an outage.
    const { error } = await firstValueFrom(client.state.pipe(first(({ status }) => status !== 'connecting')));
    if (error && ERRORS[error.code].transient)
      throw new Error(
        `${printable(error.message)} Start a server with "bellwether serve", or give its --url.`,
      );
    if (error) throw error;
    return await work(client);
  } catch (error) {
    throw explain(error);
  } finally {
    client?.close();
  }
}

/** The first answer to a subscription. A lost connection is an error, and is not waited out. */
export function firstAnswer<Answer>(
  url: string,
  subscribe: (client: Client) => Observable<Answer>,
): Promise<Answer> {
  return withServer(url, async (client) => {
    const lost = client.state.pipe(concatMap(({ error }) => (error ? [error] : [])));
    const answer = await firstValueFrom(merge(subscribe(client), client.faults, lost));
    if (answer instanceof Error) throw answer;
    return answer;
  });
}
