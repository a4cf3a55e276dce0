import { Observable, interval, throwError, timeout } from 'rxjs';
import { ProtocolError } from '../errors.js';
import { serverMessageSchema, type ServerMessage } from '../wire/answers.js';
import { subprotocols } from '../wire/handshake.js';
import type { ClientMessage } from '../wire/requests.js';

/** The part of a WebSocket that the client uses. A browser's and the `ws` package's both fit. */
export interface Socket {
  addEventListener(type: 'open' | 'close' | 'error', listener: (event: object) => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  send(text: string): void;
  close(): void;
  terminate?(): void;
}

export interface LinkOptions {
  readonly url: string;
  readonly token: string | undefined;
  readonly WebSocket: new (url: string, protocols: string[]) => Socket;
  readonly heartbeatMs: number;
}

export type Send = (message: ClientMessage) => void;

export type LinkEvent = { readonly type: 'open'; readonly send: Send } | ServerMessage;

/** Messages of a newer server that this client does not know come out as undefined. */
function parse(data: unknown): ServerMessage | undefined {
  try {
    return serverMessageSchema.safeParse(JSON.parse(String(data))).data;
  } catch {
    return undefined;
  }
}

function socketEvents({ url, token, WebSocket, heartbeatMs }: LinkOptions): Observable<LinkEvent> {
  return new Observable((subscriber) => {
    const socket = new WebSocket(url, subprotocols(token));
    const send: Send = (message) => socket.send(JSON.stringify(message));
    const lost = (event: object): void => {
      const cause =
        'message' in event && event.message ? String(event.message as string) : 'the connection closed';
      subscriber.error(new ProtocolError('unavailable', `No link to ${url}: ${cause}.`));
    };

    socket.addEventListener('open', () => {
      // The link counts as open at the first pong, since a server refuses a bad token only after the handshake.
      send({ type: 'ping' });
      subscriber.add(interval(heartbeatMs).subscribe(() => send({ type: 'ping' })));
    });
    let open = false;
    socket.addEventListener('message', ({ data }) => {
      const message = parse(data);
      if (message?.type === 'error' && message.id === undefined) {
        subscriber.error(new ProtocolError(message.code, message.message));
      } else if (message) {
        subscriber.next(open ? message : { type: 'open', send });
        open = true;
      }
    });
    socket.addEventListener('error', lost);
    socket.addEventListener('close', lost);
    // A polite close would keep Node waiting on a dead link.
    return () => (socket.terminate ? socket.terminate() : socket.close());
  });
}

/** One connection, from its opening to its failure. It never completes, and fails after two silent heartbeats. */
export function link(options: LinkOptions): Observable<LinkEvent> {
  const silent = (): ProtocolError =>
    new ProtocolError('unavailable', `${options.url} has stopped answering.`);
  return socketEvents(options).pipe(
    timeout({ each: 2 * options.heartbeatMs, with: () => throwError(silent) }),
  );
}
