import { mergeInputs, type Inputs } from '@bellwether/engine';
import { LIMITS, ProtocolError } from '@bellwether/protocol';
import {
  BehaviorSubject,
  count,
  defer,
  EMPTY,
  filter,
  find,
  firstValueFrom,
  ignoreElements,
  map,
  merge,
  of,
  retry,
  startWith,
  Subject,
  switchMap,
  takeUntil,
  tap,
  timer,
  type Observable,
} from 'rxjs';
import type { Update } from '../backend.js';
import { atMost } from '../rate-limit.js';
import type { Telemetry } from '../telemetry.js';
import { Interrupted } from '../threads/thread.js';
import { concatBacklog } from './backlog.js';
import type { Known } from './known.js';
import type { ModelQuery, Result } from './price.worker.js';
import type { Pipeline, WithPipeline } from './remote-pipeline.js';
import { Watchers, type Watcher } from './watchers.js';

/** Up to this many waiting changes are each repriced. A longer queue is folded in at once, and priced once. */
export const LONGEST_QUEUE = 8;
/** The worker has its next call while the last one's answer goes out. */
const CALLS_AT_ONCE = 2;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 60_000;

/** A reason to answer: new inputs, ticks, or with neither a new watcher. */
export interface Change {
  readonly inputs?: Inputs;
  readonly ticked?: boolean;
  /** That of the book's inputs, once this is taken in. */
  readonly position: number;
}

export interface LaneSetup {
  readonly known: Known;
  readonly changes: Observable<Change>;
  readonly ticked: Observable<unknown>;
  readonly withPipeline: WithPipeline;
  readonly telemetry: Telemetry;
  readonly onWarnings: (warnings: readonly string[]) => void;
}

/** A symbol's pipeline on a worker, and its watchers. It is a function of what is known, so after a fault it starts again. */
export class Lane {
  readonly #watchers = new Watchers();
  readonly #restarts = new Subject<void>();
  readonly #priced = new BehaviorSubject(0);
  readonly #running;
  #ticksFed = 0;

  constructor(private readonly setup: LaneSetup) {
    const { known, changes, ticked, withPipeline } = setup;
    const newcomers = this.#watchers.joined.pipe(map((): Change => ({ position: known.position })));
    const ticks = ticked.pipe(
      filter(() => this.#watchers.followingTicks > 0),
      atMost(LIMITS.tickValuesPerSecond),
      map((): Change => ({ ticked: true, position: known.position })),
    );
    const pricing = withPipeline((pipeline) => {
      const start = { inputs: known.inputs, position: known.position };
      this.#ticksFed = 0;
      return merge(changes.pipe(filter(({ position }) => position > start.position)), newcomers, ticks).pipe(
        startWith(start),
        concatBacklog(
          LONGEST_QUEUE,
          (batch) => this.#price(pipeline, batch),
          ({ inputs }) => inputs !== undefined,
        ),
      );
    }).pipe(retry({ delay: (error, failures) => this.#backOff(error, failures), resetOnSuccess: true }));
    this.#running = this.#restarts.pipe(switchMap(() => pricing)).subscribe();
  }

  restart(): this {
    this.#restarts.next();
    return this;
  }

  watch(query: ModelQuery): Observable<Update> {
    return this.#watchers.watch(query, this.setup.known.position);
  }

  /** True once the watchers have been told of all up to a position. False if closed first. */
  async reached(position: number): Promise<boolean> {
    return (await firstValueFrom(this.#priced.pipe(find((priced) => priced >= position)))) !== undefined;
  }

  close(): void {
    this.#running.unsubscribe();
    this.#priced.complete();
  }

  /** Each query is a call of its own, so the worker's symbols take turns. */
  #price(pipeline: Pipeline, batch: readonly Change[]): Observable<unknown> {
    const { known, changes, onWarnings } = this.setup;
    const news = batch.flatMap((change) => change.inputs ?? []);
    const isNews = news.length > 0;
    const ticked = batch.some((change) => change.ticked);
    const { position } = batch[batch.length - 1];
    const inputs = mergeInputs([...news, { ticks: known.ticksSince(this.#ticksFed) }]);
    this.#ticksFed = known.tickCount;

    const answer = (group: Watcher[]): Observable<unknown> => {
      const now = pipeline.answer(group[0].query).pipe(tap((result) => this.#publish(result, group, isNews)));
      if (isNews || group.some(({ last }) => !last)) return now;
      // Ticks get only the worker's spare time, and are dropped for a bar, whose answers will reflect them.
      const later = pipeline.idle.pipe(
        switchMap(() => now),
        takeUntil(changes),
      );
      return defer(() => (known.position > position ? EMPTY : later));
    };
    const due = this.#watchers.groups(
      ({ since, last, query }) => since <= position && (isNews || !last || (ticked && !!query.ticks)),
    );

    return merge(pipeline.feed(inputs).pipe(tap(onWarnings)), ...due.map(answer), CALLS_AT_ONCE).pipe(
      count(),
      tap({
        next: () => this.#priced.next(position),
        error: (failure: unknown) => {
          // Another symbol brought the worker down, and this one's subscribers need never know.
          if (failure instanceof Interrupted) return;
          this.#publish({ failure }, this.#watchers.groups().flat(), true);
          this.#priced.next(position);
        },
      }),
    );
  }

  /** A tick that moved nothing is no news. */
  #publish(result: Result, group: readonly Watcher[], isNews: boolean): void {
    if ('failure' in result) {
      this.setup.telemetry.log.error(
        { symbol: this.setup.known.listing.symbol, err: result.failure },
        'pricing failed',
      );
      this.setup.telemetry.metrics.faults.inc();
    }
    const text = 'json' in result ? result.json : 'none';
    for (const watcher of group.filter(({ last }) => isNews || last !== text)) {
      watcher.last = text;
      if ('refusal' in result) watcher.subscriber.error(new ProtocolError('bad_request', result.refusal));
      else watcher.subscriber.next('json' in result ? result : this.#fault());
    }
  }

  /** Emits when it is time to try again. New inputs may be the correction that mends a fault, so they do not wait. */
  #backOff(error: unknown, failures: number): Observable<unknown> {
    if (error instanceof Interrupted || this.#priced.value < this.setup.known.position) return of(0);
    return merge(
      timer(Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS)),
      this.setup.changes,
      this.#watchers.joined.pipe(
        tap(({ subscriber }) => subscriber.next(this.#fault())),
        ignoreElements(),
      ),
    );
  }

  #fault(): ProtocolError {
    const message = `Pricing ${this.setup.known.listing.symbol} failed, and will be tried again. The log has the cause.`;
    return new ProtocolError('pricing_failed', message);
  }
}
