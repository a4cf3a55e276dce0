import { once } from 'node:events';
import { BAR_MS, formatTime, type Bar } from '@bellwether/market';
import { chainSchema, type Chain, type ServerMessage } from '@bellwether/protocol';
import { WebSocket, type ClientOptions } from 'ws';
import type { Scope } from '../child.js';
import { PATIENCE_MS } from '../wait.js';

export const endOf = (bar: Bar): string => formatTime(bar.time + BAR_MS);

export async function openSocket(scope: Scope, url: string, options?: ClientOptions): Promise<WebSocket> {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/stream`, options);
  scope.onTestFinished(() => socket.terminate());
  // A server that is killed resets its sockets. Those who care watch for the close.
  await once(
    socket.on('error', () => undefined),
    'open',
  );
  return socket;
}

/** A plain WebSocket client that keeps all that it is sent. */
export class Peer {
  readonly messages: ServerMessage[] = [];
  readonly closed: Promise<number>;

  private constructor(readonly socket: WebSocket) {
    socket.on('message', (data: Buffer) => this.messages.push(JSON.parse(data.toString()) as ServerMessage));
    socket.setMaxListeners(0);
    this.closed = new Promise((resolve) => socket.on('close', resolve));
  }

  static async open(scope: Scope, url: string, options?: ClientOptions): Promise<Peer> {
    return new Peer(await openSocket(scope, url, options));
  }

  send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }

  /** Subscribes, and returns the first message for the id that is not the acknowledgement. */
  subscribe(id: string, request: object): Promise<ServerMessage> {
    const from = this.messages.length;
    this.send({ type: 'subscribe', id, ...request });
    return this.find(
      (message) => 'id' in message && message.id === id && message.type !== 'subscribed',
      from,
    );
  }

  /** The chains of a subscription so far, without their envelopes. */
  chains(id: string): Chain[] {
    return this.messages
      .flatMap((message) => (message.type === 'quotes' && message.id === id ? [message] : []))
      .map((message) => chainSchema.parse(message));
  }

  /** Waits for a subscription's chain after a bar. */
  async chainAfter(id: string, bar: Bar, from = 0): Promise<void> {
    const time = endOf(bar);
    await this.find(
      (sent) => sent.type === 'quotes' && sent.id === id && sent.time === time && sent.status !== 'stale',
      from,
    );
  }

  /** The first message, past or to come, that passes a test. */
  async find(test: (message: ServerMessage) => boolean, from = 0): Promise<ServerMessage> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    for (let index = from; ; index++) {
      if (index === this.messages.length) await once(this.socket, 'message', { signal });
      if (test(this.messages[index])) return this.messages[index];
    }
  }
}
