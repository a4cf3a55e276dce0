import type { Bar } from '@bellwether/feed';
import { ProtocolError } from '@bellwether/protocol';
import { BehaviorSubject, find, firstValueFrom, type Observable } from 'rxjs';
import type { Update } from '../backend.js';
import { applyChange, newestSessions } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import { Interrupted } from '../threads/thread.js';
import { Demands, type Demand } from './demands.js';
import type { ModelQuery, Outcome } from './models.js';
import type { Replica } from './replica.js';

/** Up to this many waiting batches are each repriced. A longer queue is folded in at once, and priced once. */
const LONGEST_QUEUE = 8;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 60_000;

interface Batch {
  readonly bars: readonly Bar[];
  readonly position: number;
  readonly queuedAt: number;
}

/**
 * One symbol, as the event loop sees it: its bars, the demands on it, and a model on a worker that takes one step at
 * a time. The model is a function of the bars, so the remedy for any fault is to build it again from them.
 */
export class Book {
  /** The bars that the model is a function of, including those that it has yet to see. */
  bars: readonly Bar[] = [];

  readonly #queue: Batch[] = [];
  readonly #demands = new Demands(() => void this.#work());
  readonly #priced = new BehaviorSubject(-1);
  #position = -1;
  #warnings: readonly string[] = [];
  #working = false;
  #closed = false;
  #failures = 0;
  #retry: NodeJS.Timeout | undefined;

  constructor(
    readonly listing: Listing,
    private readonly replica: Replica,
    private readonly telemetry: Telemetry,
  ) {}

  /** Starts again from these bars alone. Nothing is answered before the first call. */
  reset(bars: readonly Bar[], position: number): void {
    this.bars = [];
    this.replica.forget();
    this.observe(bars, position);
  }

  observe(bars: readonly Bar[], position: number): void {
    this.bars = newestSessions(applyChange(this.bars, { bars }), calendarOf(this.listing));
    this.#position = position;
    this.#queue.push({ bars, position, queuedAt: performance.now() });
    this.telemetry.metrics.queueDepth.inc();
    // A new bar may be the correction that mends a fault, so it does not wait for the next retry.
    this.#stopWaiting();
    void this.#work();
  }

  watch(query: ModelQuery): Observable<Update> {
    return this.#demands.watch(query);
  }

  /** True once the watchers have been told of all up to a position, by default the newest. False if closed first. */
  async settled(position = this.#position): Promise<boolean> {
    return (await firstValueFrom(this.#priced.pipe(find((priced) => priced >= position)))) !== undefined;
  }

  close(): void {
    this.#closed = true;
    this.#stopWaiting();
    this.telemetry.metrics.queueDepth.dec(this.#queue.splice(0).length);
    this.replica.forget();
    this.#priced.complete();
  }

  #stopWaiting(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
  }

  get #hasWork(): boolean {
    if (this.#closed || this.#position < 0) return false;
    return this.#queue.length > 0 || this.#demands.unanswered.length > 0;
  }

  async #work(): Promise<void> {
    if (this.#working) return;
    this.#working = true;
    while (this.#hasWork) {
      if (this.#retry && this.#queue.length === 0) this.#tellOfFault(this.#demands.unanswered);
      else await this.#step();
    }
    this.#working = false;
  }

  async #step(): Promise<void> {
    const rebuilding = !this.replica.alive;
    const batches = this.#queue.splice(0, rebuilding || this.#queue.length > LONGEST_QUEUE ? Infinity : 1);
    const bars = rebuilding ? this.bars : batches.flatMap((batch) => batch.bars);
    const position = batches.at(-1)?.position ?? this.#position;
    const demands = batches.length > 0 ? this.#demands.all : this.#demands.unanswered;
    const { metrics } = this.telemetry;

    try {
      await this.#answer(bars, demands, position);
      for (const { queuedAt } of rebuilding ? [] : batches) {
        metrics.barToQuote.observe((performance.now() - queuedAt) / 1000);
      }
      this.#failures = 0;
      this.#stopWaiting();
    } catch (error) {
      // Through no fault of its own, as when another symbol brought the worker down. Its subscribers need never know.
      if (error instanceof Interrupted && !this.#closed) return void this.#queue.unshift(...batches);
      if (!this.#closed) this.#fail(error);
    }
    metrics.queueDepth.dec(batches.length);
    this.#priced.next(position);
  }

  async #answer(bars: readonly Bar[], demands: readonly Demand[], position: number): Promise<void> {
    const outcome = await this.replica.step(
      bars,
      demands.map(({ query }) => query),
    );
    this.#publish(outcome, demands, position);
    const left = demands.slice(outcome.results.length).filter(({ watchers }) => watchers > 0);
    if (left.length === 0) return;
    if (!this.replica.alive) throw new Interrupted('the model was reset between two turns');
    await this.#answer([], left, position);
  }

  #publish({ time, warnings, results }: Outcome, demands: readonly Demand[], position: number): void {
    const { symbol } = this.listing;
    for (const warning of warnings) {
      if (!this.#warnings.includes(warning)) this.telemetry.log.warn({ symbol }, warning);
    }
    this.#warnings = warnings;

    results.forEach((result, index) => {
      const demand = Object.assign(demands[index], { answered: true, costMs: result.costMs });
      if ('json' in result) demand.updates.next({ position, time, json: result.json });
      else if ('refusal' in result) demand.updates.error(new ProtocolError('bad_request', result.refusal));
      else {
        this.#record(result.failure);
        this.#tellOfFault([demand]);
      }
    });
  }

  #fail(error: unknown): void {
    this.#record(error);
    this.#tellOfFault(this.#demands.all);
    const delayMs = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.#failures++);
    this.#stopWaiting();
    this.#retry = setTimeout(() => this.observe([], this.#position), delayMs);
  }

  #record(error: unknown): void {
    this.telemetry.log.error({ symbol: this.listing.symbol, err: error }, 'pricing failed');
    this.telemetry.metrics.faults.inc();
  }

  #tellOfFault(demands: readonly Demand[]): void {
    const message = `Pricing ${this.listing.symbol} failed, and will be tried again. The log has the cause.`;
    for (const demand of demands) {
      demand.answered = true;
      demand.updates.next(new ProtocolError('pricing_failed', message));
    }
  }
}
