import { randomUUID } from 'node:crypto';
import type { Writable } from 'node:stream';
import { clientMessageSchema, LIMITS, ProtocolError, type Subscribe } from '@bellwether/protocol';
import { Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import { forClient } from '../failure.js';
import { rateLimit } from '../rate-limit.js';
import type { Telemetry } from '../telemetry.js';
import type { Hub } from './hub.js';
import { Outbox } from './outbox.js';
import { check, parseJson } from './parse.js';

export const POLICY_VIOLATION = 1008;

/** The id of a message that may be malformed in every other way. */
function idOf(value: unknown): string | undefined {
  const id = (value as { id?: unknown } | null | undefined)?.id;
  return clientMessageSchema.safeParse({ type: 'unsubscribe', id }).success ? (id as string) : undefined;
}

/** One client on the stream: its subscriptions, its limits and its pulse. */
export class Connection {
  readonly #subscriptions = new Map<string, Subscription>();
  readonly #withinRate = rateLimit(LIMITS.messagesPerSecond, LIMITS.messageBurst);
  readonly #outbox: Outbox;
  /** The payload of the ping that awaits its pong. Only a client that has read up to the ping can know it. */
  #challenge: string | undefined;

  constructor(
    private readonly socket: WebSocket,
    wire: Writable,
    private readonly hub: Hub,
    private readonly telemetry: Telemetry,
  ) {
    this.#outbox = new Outbox(socket, wire, telemetry.metrics);
    socket.on('message', (data: Buffer, isBinary) => this.#admit() && this.#receive(data, isBinary));
    socket.on('ping', (data) => this.#admit() && socket.pong(data));
    socket.on('pong', (data) => {
      if (this.#admit() && data.toString() === this.#challenge) this.#challenge = undefined;
    });
    socket.on('close', () => {
      for (const id of this.#subscriptions.keys()) this.#end(id);
    });
  }

  /** Pings the client, or drops it if the last ping is unanswered: it is dead, or a whole heartbeat behind. */
  beat(): void {
    if (this.#challenge) this.#evict('it did not answer a ping');
    else this.socket.ping((this.#challenge = randomUUID()));
  }

  #evict(reason: string): void {
    this.telemetry.log.debug(`a client was dropped: ${reason}`);
    this.telemetry.metrics.evicted.inc();
    this.socket.terminate();
  }

  /** Whether to act on one more frame. */
  #admit(): boolean {
    if (this.socket.readyState !== this.socket.OPEN) return false;
    if (this.#outbox.overflowing) this.#evict('it sends, and does not read the replies');
    else if (this.#withinRate()) return true;
    else {
      this.#report(
        new ProtocolError('rate_limited', `Send at most ${LIMITS.messagesPerSecond} messages a second.`),
      );
      this.socket.close(POLICY_VIOLATION, 'rate_limited');
    }
    return false;
  }

  #receive(data: Buffer, isBinary: boolean): void {
    let value: unknown;
    try {
      if (isBinary) throw new ProtocolError('bad_message', 'Send JSON in text frames, not binary ones.');
      value = parseJson(data);
      const message = check(clientMessageSchema, value);
      if (message.type === 'ping') this.#outbox.reply({ type: 'pong' });
      else if (message.type === 'subscribe') this.#subscribe(message);
      else {
        this.#end(message.id);
        this.#outbox.reply({ type: 'unsubscribed', id: message.id });
      }
    } catch (error) {
      this.#report(error, idOf(value));
    }
  }

  #subscribe(message: Subscribe): void {
    const { id, topic = 'quotes' } = message;
    if (this.#subscriptions.has(id)) {
      throw new ProtocolError('duplicate_id', 'This id is in use. Unsubscribe it first, or choose another.');
    }
    if (this.#subscriptions.size >= LIMITS.subscriptions) {
      throw new ProtocolError(
        'limit_exceeded',
        `A connection holds ${LIMITS.subscriptions} subscriptions at most.`,
      );
    }
    // Registered first, because a refusal can come at once.
    const subscription = new Subscription();
    this.#subscriptions.set(id, subscription);
    this.telemetry.metrics.subscriptions.inc();

    // The acknowledgement waits for the model, so that a request gets either it or a refusal, and never both.
    let acknowledged = false;
    const deliveries = this.hub.subscribe(message).subscribe({
      next: (delivery) => {
        if (!acknowledged) this.#outbox.reply({ type: 'subscribed', id });
        acknowledged = true;
        if (delivery instanceof ProtocolError) this.#report(delivery, id);
        else this.#outbox.deliver(id, topic, delivery);
      },
      error: (error: unknown) => {
        this.#end(id);
        this.#report(error, id);
      },
    });
    subscription.add(deliveries);
  }

  #end(id: string): void {
    this.#subscriptions.get(id)?.unsubscribe();
    this.#outbox.discard(id);
    if (this.#subscriptions.delete(id)) this.telemetry.metrics.subscriptions.dec();
  }

  #report(error: unknown, id?: string): void {
    const { code, body } = forClient(error, this.telemetry.log);
    this.telemetry.metrics.refusals.inc({ code });
    this.#outbox.reply({ type: 'error', id, ...body });
  }
}
