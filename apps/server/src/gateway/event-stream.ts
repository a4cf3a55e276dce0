import type { ServerResponse } from 'node:http';
import { ProtocolError } from '@bellwether/protocol';
import type { Observable } from 'rxjs';
import { forClient } from '../failure.js';
import type { Telemetry } from '../telemetry.js';
import type { Delivery } from './hub.js';

/** One subscription, as server-sent events. A slow reader gets only the newest value. */
export class EventStream {
  #held: Buffer | undefined;
  #wasBlocked = false;

  constructor(
    private readonly response: ServerResponse,
    deliveries: Observable<Delivery>,
    private readonly telemetry: Telemetry,
  ) {
    response.write('retry: 1000\n\n');
    response.on('drain', () => {
      this.#wasBlocked = false;
      this.#flush();
    });
    const subscription = deliveries.subscribe({
      next: (delivery) =>
        delivery instanceof ProtocolError ? this.#report(delivery) : this.#deliver(delivery),
      error: (error: unknown) => {
        this.#report(error);
        this.close();
      },
    });
    telemetry.metrics.subscriptions.inc();
    response.on('close', () => {
      subscription.unsubscribe();
      telemetry.metrics.subscriptions.dec();
    });
  }

  /** Shows the client and any proxy that the link is alive, or drops a client that is a whole heartbeat behind. */
  beat(): void {
    if (this.#wasBlocked) {
      this.telemetry.metrics.evicted.inc();
      this.response.destroy();
    } else if (this.#canWrite) this.response.write(':\n\n');
    else this.#wasBlocked = true;
  }

  close(): void {
    this.response.end();
  }

  get #canWrite(): boolean {
    return !this.response.writableEnded && !this.response.writableNeedDrain;
  }

  #deliver(payload: Buffer): void {
    if (this.#held) this.telemetry.metrics.skipped.inc();
    this.#held = payload;
    this.#flush();
  }

  #flush(): void {
    if (!this.#held || !this.#canWrite) return;
    this.response.cork();
    for (const part of ['data: ', this.#held, '\n\n']) this.response.write(part);
    this.response.uncork();
    this.#held = undefined;
  }

  #report(error: unknown): void {
    const { code, body } = forClient(error, this.telemetry.log);
    this.telemetry.metrics.refusals.inc({ code });
    if (!this.response.writableEnded) this.response.write(`event: error\ndata: ${JSON.stringify(body)}\n\n`);
  }
}
