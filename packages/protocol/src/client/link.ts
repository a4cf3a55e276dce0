import { Observable, interval } from 'rxjs';
import { ProtocolError } from '../errors.js';
import type { ServerMessage } from '../wire/answers.js';
import { subprotocols } from '../wire/handshake.js';
import type { ClientMessage } from '../wire/requests.js';
import { parseMessage, type Unreadable } from './parse-message.js';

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

export type LinkEvent = { readonly type: 'open'; readonly send: Send } | ServerMessage | Unreadable;

/** One connection, from its opening to its failure. It never completes. */
export function link({ url, token, WebSocket, heartbeatMs }: LinkOptions): Observable<LinkEvent> {
  return new Observable((subscriber) => {
    const socket = new WebSocket(url, subprotocols(token));
    const send: Send = (message) => socket.send(JSON.stringify(message));
    const fail = (cause: string): void =>
      subscriber.error(new ProtocolError('unavailable', `No link to ${url}: ${cause}.`));
    let open = false;
    let heard = true;

    // Silence is counted in pings, not in time, because a browser slows the timers of a hidden tab.
    function beat(): void {
      if (!heard) fail('it does not answer');
      else if (open) send({ type: 'ping' });
      heard = false;
    }

    // The link counts as open at the first pong, since a server refuses a bad token only after the handshake.
    socket.addEventListener('open', () => send({ type: 'ping' }));
    socket.addEventListener('message', ({ data }) => {
      heard = true;
      const message = parseMessage(data);
      if (message?.type === 'error' && message.id === undefined) {
        subscriber.error(new ProtocolError(message.code, message.message));
      } else if (message?.type === 'unreadable') {
        subscriber.next(message);
      } else if (message) {
        subscriber.next(open ? message : { type: 'open', send });
        open = true;
      }
    });
    socket.addEventListener('error', (event) =>
      fail((event as { message?: string }).message || 'the connection failed'),
    );
    socket.addEventListener('close', () => fail('the connection closed'));

    subscriber.add(interval(heartbeatMs).subscribe(beat));
    // A polite close would keep Node waiting on a dead link.
    return () => (socket.terminate ? socket.terminate() : socket.close());
  });
}
