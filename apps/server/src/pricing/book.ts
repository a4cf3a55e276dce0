import type { Inputs, Settings } from '@bellwether/engine';
import type { Bar } from '@bellwether/feed';
import { distinctUntilChanged, map, startWith, Subject, switchMap, takeWhile, type Observable } from 'rxjs';
import type { Ticks, Update } from '../backend.js';
import { calendarOf, type Listing } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import { isCostly } from './cost.js';
import { Known } from './known.js';
import { Lane, LONGEST_QUEUE, type Change, type LaneSetup } from './lane.js';
import type { ModelQuery } from './price.worker.js';
import type { WithPipeline } from './remote-pipeline.js';

/**
 * One symbol, as the event loop sees it. A call to a worker cannot be cut short, so costly queries have a second copy
 * of the pipeline, on a thread of low priority.
 */
export class Book {
  readonly known: Known;

  readonly #changes = new Subject<Change>();
  readonly #ticked = new Subject<void>();
  readonly #timed = new Subject<void>();
  readonly #fast: Lane;
  #slow: Lane | undefined;
  #warnings: readonly string[] = [];

  constructor(
    readonly listing: Listing,
    private readonly pipelines: Readonly<Record<'fast' | 'slow', WithPipeline>>,
    private readonly settings: Settings,
    private readonly telemetry: Telemetry,
  ) {
    this.known = new Known(listing);
    this.#fast = this.#lane('fast', (warnings) => this.#warn(warnings));
  }

  /** Starts again from these bars, and the other inputs as they are. Nothing is answered before the first call. */
  reset(bars: readonly Bar[]): void {
    this.known.replaceBars(bars);
    this.#slow?.restart();
    this.#timed.next();
    this.#fast.restart();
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
    void this.#fast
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
      map((time) => time !== undefined && isCostly(query, calendarOf(this.listing), time, this.settings)),
      distinctUntilChanged(),
      switchMap((costly) =>
        (costly ? (this.#slow ??= this.#lane('slow').restart()) : this.#fast).watch(query),
      ),
    );
  }

  /** True once the next change is sure to get answers of its own. False if closed first. */
  async settled(): Promise<boolean> {
    const { position } = this.known;
    await this.#slow?.reached(position - LONGEST_QUEUE / 2);
    return this.#fast.reached(position);
  }

  close(): void {
    this.#fast.close();
    this.#slow?.close();
  }

  #lane(speed: 'fast' | 'slow', onWarnings?: LaneSetup['onWarnings']): Lane {
    const { known, telemetry } = this;
    const withPipeline = this.pipelines[speed];
    return new Lane({
      known,
      changes: this.#changes,
      ticked: this.#ticked,
      withPipeline,
      telemetry,
      onWarnings,
    });
  }

  #warn(warnings: readonly string[]): void {
    for (const warning of warnings.filter((each) => !this.#warnings.includes(each)))
      this.telemetry.log.warn({ symbol: this.listing.symbol }, warning);
    this.#warnings = warnings;
  }
}
