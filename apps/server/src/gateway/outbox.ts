import type { Writable } from 'node:stream';
import type { ServerMessage } from '@bellwether/protocol';
import type { WebSocket } from 'ws';
import type { Metrics } from '../telemetry.js';

/** With more than this unsent, a client gets only the newest message of each subscription. */
const SLOW_BYTES = 256 * 1024;
/** Only replies, which are never skipped, can pile up this far. */
const MOST_BYTES = 8 * 1024 * 1024;

const FINAL_TEXT_FRAME = 0x81;

/** The header of a server's text frame (RFC 6455, 5.2). Its length takes 7, 16 or 64 bits. */
function frameHeader(length: number): Buffer {
  if (length < 126) return Buffer.of(FINAL_TEXT_FRAME, length);
  if (length < 2 ** 16) return Buffer.of(FINAL_TEXT_FRAME, 126, length >> 8, length & 0xff);
  const header = Buffer.alloc(10);
  header.set([FINAL_TEXT_FRAME, 127]);
  header.writeUInt32BE(length, 6);
  return header;
}

/** What is on its way to one client. However slowly it reads, it holds a bounded share of the server's memory. */
export class Outbox {
  /** Payloads are shared with the other subscribers, so holding one costs nothing. */
  readonly #held = new Map<string, { topic: string; payload: Buffer }>();

  /** @param wire The connection under the WebSocket. */
  constructor(
    private readonly socket: WebSocket,
    private readonly wire: Writable,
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
      this.#send(Buffer.from(`{"type":"${topic}","id":${JSON.stringify(id)},`), payload.subarray(1));
    }
  };

  /**
   * ws takes a message as one buffer, which means a copy of the chain for every client: in the load tool's `fan-out`
   * the p99 is then over half as long again. With compression off it queues nothing itself, so order is kept.
   */
  #send(envelope: Buffer, shared: Buffer): void {
    this.wire.cork();
    this.wire.write(Buffer.concat([frameHeader(envelope.length + shared.length), envelope]));
    this.wire.write(shared, this.#flush);
    this.wire.uncork();
  }
}
