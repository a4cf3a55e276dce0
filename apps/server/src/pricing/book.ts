import { mergeInputs, type Inputs } from '@bellwether/engine';
import type { Bar } from '@bellwether/feed';
import { ProtocolError } from '@bellwether/protocol';
import {
  BehaviorSubject,
  find,
  firstValueFrom,
  ignoreElements,
  last,
  map,
  merge,
  of,
  retry,
  startWith,
  Subject,
  switchMap,
  tap,
  timer,
  type Observable,
} from 'rxjs';
import type { Update } from '../backend.js';
import { applyChange, newestSessions } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import { Interrupted } from '../threads/thread.js';
import { concatBacklog } from './backlog.js';
import type { ModelQuery, Result } from './price.worker.js';
import type { Pipeline, WithPipeline } from './remote-pipeline.js';
import { Watchers, type Watcher } from './watchers.js';

/** Up to this many waiting changes are each repriced. A longer queue is folded in at once, and priced once. */
const LONGEST_QUEUE = 8;
/** The worker has its next call while the last one's answer goes out. */
const CALLS_AT_ONCE = 2;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 60_000;

/** New inputs, or with none a new watcher, and the position that answers will have reached. */
interface Work {
  readonly inputs?: Inputs;
  readonly position: number;
}

/**
 * One symbol, as the event loop sees it: its inputs, its watchers, and its pipeline on a worker. The pipeline is
 * a function of the inputs, so the remedy for any fault is to subscribe again.
 */
export class Book {
  /** All that a new pipeline needs, including what the present one has yet to see. */
  inputs = mergeInputs([]);

  readonly #watchers = new Watchers();
  readonly #changes = new Subject<Work>();
  readonly #resets = new Subject<void>();
  readonly #priced = new BehaviorSubject(-1);
  readonly #running;
  /** Counts the changes. */
  #position = -1;
  #warnings: readonly string[] = [];

  constructor(
    readonly listing: Listing,
    withPipeline: WithPipeline,
    private readonly telemetry: Telemetry,
  ) {
    const newcomers = this.#watchers.joined.pipe(map((): Work => ({ position: this.#position })));
    const pricing = withPipeline((pipeline) =>
      merge(this.#changes, newcomers).pipe(
        startWith({ inputs: this.inputs, position: this.#position }),
        concatBacklog(LONGEST_QUEUE, (batch) => this.#price(pipeline, batch)),
      ),
    ).pipe(retry({ delay: (error, failures) => this.#backOff(error, failures), resetOnSuccess: true }));
    this.#running = this.#resets.pipe(switchMap(() => pricing)).subscribe();
  }

  /** Starts again from these bars, and the other inputs as they are. Nothing is answered before the first call. */
  reset(bars: readonly Bar[]): void {
    this.inputs = { ...this.inputs, bars: [] };
    this.#take({ bars });
    this.#resets.next();
  }

  inform(inputs: Inputs): void {
    this.#take(inputs);
    const { queueDepth, barToQuote } = this.telemetry.metrics;
    const stopTimer = barToQuote.startTimer();
    queueDepth.inc();
    void this.settled().then((priced) => (queueDepth.dec(), priced && inputs.bars && stopTimer()));
    this.#changes.next({ inputs, position: this.#position });
  }

  /** An answer that reflects all inputs so far, then one for each change. */
  watch(query: ModelQuery): Observable<Update> {
    return this.#watchers.watch(query, this.#position);
  }

  /** True once the watchers have been told of all inputs so far. False if closed first. */
  async settled(): Promise<boolean> {
    const position = this.#position;
    return (await firstValueFrom(this.#priced.pipe(find((priced) => priced >= position)))) !== undefined;
  }

  close(): void {
    this.#running.unsubscribe();
    this.#priced.complete();
  }

  #take({ bars = [], ...others }: Inputs): void {
    const window = newestSessions(applyChange(this.inputs.bars, { bars }), calendarOf(this.listing));
    this.inputs = { ...mergeInputs([{ ...this.inputs, bars: [] }, others]), bars: window };
    this.#position++;
  }

  /** New inputs are priced for everyone. Each query is a call of its own, so the worker's symbols take turns. */
  #price(pipeline: Pipeline, batch: readonly Work[]): Observable<unknown> {
    const news = batch.flatMap((work) => work.inputs ?? []);
    const { position } = batch[batch.length - 1];
    const feed = pipeline.feed(mergeInputs(news)).pipe(tap((warnings) => this.#warn(warnings)));
    const answers = this.#watchers
      .groups(({ since, answered }) => since <= position && (news.length > 0 || !answered))
      .map((group) => pipeline.answer(group[0].query).pipe(tap((result) => this.#publish(result, group))));

    return merge(feed, ...answers, CALLS_AT_ONCE).pipe(
      last(),
      tap({
        next: () => this.#priced.next(position),
        error: (failure: unknown) => {
          // Another symbol brought the worker down, and this one's subscribers need never know.
          if (failure instanceof Interrupted) return;
          this.#publish({ failure }, this.#watchers.groups().flat());
          this.#priced.next(position);
        },
      }),
    );
  }

  #warn(warnings: readonly string[]): void {
    for (const warning of warnings.filter((each) => !this.#warnings.includes(each)))
      this.telemetry.log.warn({ symbol: this.listing.symbol }, warning);
    this.#warnings = warnings;
  }

  #publish(result: Result, group: readonly Watcher[]): void {
    if ('failure' in result) {
      this.telemetry.log.error({ symbol: this.listing.symbol, err: result.failure }, 'pricing failed');
      this.telemetry.metrics.faults.inc();
    }
    for (const watcher of group) {
      watcher.answered = true;
      if ('refusal' in result) watcher.subscriber.error(new ProtocolError('bad_request', result.refusal));
      else watcher.subscriber.next('json' in result ? result : this.#fault());
    }
  }

  /** Emits when it is time to try again. New inputs may be the correction that mends a fault, so they do not wait. */
  #backOff(error: unknown, failures: number): Observable<unknown> {
    if (error instanceof Interrupted || this.#priced.value < this.#position) return of(0);
    return merge(
      timer(Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS)),
      this.#changes,
      this.#watchers.joined.pipe(
        tap(({ subscriber }) => subscriber.next(this.#fault())),
        ignoreElements(),
      ),
    );
  }

  #fault(): ProtocolError {
    const message = `Pricing ${this.listing.symbol} failed, and will be tried again. The log has the cause.`;
    return new ProtocolError('pricing_failed', message);
  }
}
