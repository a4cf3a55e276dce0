import type { ServerMessage } from '@bellwether/protocol';
import type { WebSocket } from 'ws';
import type { Metrics } from '../telemetry.js';

/** With more than this unsent, a client gets only the newest message of each subscription. */
const SLOW_BYTES = 256 * 1024;
/** Only replies, which are never skipped, can pile up this far. */
const MOST_BYTES = 8 * 1024 * 1024;

/** What is on its way to one client. However slowly it reads, it holds a bounded share of the server's memory. */
export class Outbox {
  /** Payloads are shared with the other subscribers, so holding one costs nothing. */
  readonly #held = new Map<string, { topic: string; payload: Buffer }>();

  constructor(
    private readonly socket: WebSocket,
    private readonly metrics: Metrics,
  ) {}

  get overflowing(): boolean {
    return this.socket.bufferedAmount > MOST_BYTES;
  }

  /** Sends a small message that must not be skipped. */
  reply(message: ServerMessage): void {
    this.socket.send(JSON.stringify(message), this.#flush);
  }

  /** Sends a subscription's payload, or holds it in place of the one before. */
  deliver(id: string, topic: string, payload: Buffer): void {
    if (this.#held.has(id)) this.metrics.skipped.inc();
    this.#held.set(id, { topic, payload });
    this.#flush();
  }

  discard(id: string): void {
    this.#held.delete(id);
  }

  readonly #flush = (): void => {
    for (const [id, { topic, payload }] of this.#held) {
      if (this.socket.bufferedAmount > SLOW_BYTES || this.socket.readyState !== this.socket.OPEN) return;
      this.#held.delete(id);
      // The payload is a JSON object. The envelope's fields take the place of its opening brace.
      const envelope = Buffer.from(`{"type":"${topic}","id":${JSON.stringify(id)},`);
      this.socket.send(Buffer.concat([envelope, payload.subarray(1)]), { binary: false }, this.#flush);
    }
  };
}
