import type { Inputs, Settings } from '@bellwether/engine';
import type { Bar } from '@bellwether/market';
import { distinctUntilChanged, map, startWith, Subject, switchMap, takeWhile, type Observable } from 'rxjs';
import type { Ticks, Update } from '../backend.js';
import { calendarOf, type Listing } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import { laneOf } from './cost.js';
import { Known } from './known.js';
import { Lane, LONGEST_QUEUE, type Change } from './lane.js';
import type { ModelQuery } from './price.worker.js';
import type { WithPipeline } from './remote-pipeline.js';

/**
 * One symbol, as the event loop sees it. A call to a worker cannot be cut short, so queries are kept apart by
 * their cost: each lane has a copy of the pipeline on a thread of its own, and all but the first start when needed.
 */
export class Book {
  readonly known: Known;

  readonly #changes = new Subject<Change>();
  readonly #ticked = new Subject<void>();
  readonly #timed = new Subject<void>();
  readonly #lanes: [Lane, ...(Lane | undefined)[]];
  #warnings: readonly string[] = [];

  constructor(
    readonly listing: Listing,
    private readonly pipelines: readonly WithPipeline[],
    private readonly settings: Settings,
    private readonly telemetry: Telemetry,
  ) {
    this.known = new Known(listing);
    this.#lanes = [this.#lane(0)];
  }

  /** Starts again from these bars, and the other inputs as they are. Nothing is answered before the first call. */
  reset(bars: readonly Bar[]): void {
    this.known.replaceBars(bars);
    const running = [...this.#lanes];
    this.#timed.next();
    for (const lane of running) lane?.restart();
  }

  tick(ticks: Ticks): void {
    this.known.addTicks(ticks);
    this.#ticked.next();
  }

  inform(news: Omit<Inputs, 'ticks'>): void {
    const inputs = this.known.add(news);
    if (!inputs) return;
    const { position } = this.known;
    const { queueDepth, barToQuote } = this.telemetry.metrics;
    const stopTimer = barToQuote.startTimer();
    queueDepth.inc();
    void this.#lanes[0]
      .reached(position)
      .then((priced) => (queueDepth.dec(), priced && news.bars && stopTimer()));
    this.#timed.next();
    this.#changes.next({ inputs, position });
  }

  /** An answer that reflects all inputs so far, then one for each change. */
  watch(query: ModelQuery): Observable<Update> {
    // What a query costs depends on how far off its expiries are, which only the first bar tells.
    return this.#timed.pipe(
      startWith(undefined),
      map(() => this.known.time),
      takeWhile((time) => time === undefined, true),
      map((time) => (time === undefined ? 0 : laneOf(query, calendarOf(this.listing), time, this.settings))),
      distinctUntilChanged(),
      switchMap((index) => (this.#lanes[index] ??= this.#lane(index).restart()).watch(query)),
    );
  }

  /** True once the next change is sure to get answers of its own, in every lane. False if closed first. */
  async settled(): Promise<boolean> {
    const { position } = this.known;
    for (const lane of this.#lanes.slice(1)) await lane?.reached(position - LONGEST_QUEUE / 2);
    return this.#lanes[0].reached(position);
  }

  close(): void {
    for (const lane of this.#lanes) lane?.close();
  }

  #lane(index: number): Lane {
    return new Lane({
      known: this.known,
      changes: this.#changes,
      ticked: this.#ticked,
      withPipeline: this.pipelines[index],
      telemetry: this.telemetry,
      onWarnings: (warnings) => index === 0 && this.#warn(warnings),
    });
  }

  #warn(warnings: readonly string[]): void {
    for (const warning of warnings.filter((each) => !this.#warnings.includes(each)))
      this.telemetry.log.warn({ symbol: this.listing.symbol }, warning);
    this.#warnings = warnings;
  }
}
