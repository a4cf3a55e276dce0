import { InputError, unpackError, type Outcome } from '@bellwether/core-math';
import { LIMITS, ProtocolError } from '@bellwether/protocol';
import {
  BehaviorSubject,
  count,
  distinctUntilKeyChanged,
  EMPTY,
  filter,
  find,
  first,
  firstValueFrom,
  ignoreElements,
  map,
  merge,
  of,
  retry,
  skip,
  switchMap,
  takeUntil,
  tap,
  timer,
  type Observable,
} from 'rxjs';
import type { Answer, Update } from '../backend.js';
import { concatBacklog } from '../backlog.js';
import { forClient } from '../failure.js';
import { atMost } from '../rate-limit.js';
import type { Telemetry } from '../telemetry.js';
import { Interrupted } from '../threads/thread.js';
import { difference, NO_INPUTS, type InputState } from './input-state.js';
import type { Fitted, ModelQuery } from './price.worker.js';
import type { Pipeline, WithPipeline } from './remote-pipeline.js';
import { tell, Watchers, type Watcher } from './watchers.js';

/** Up to this many waiting revisions are each repriced. A longer queue is folded in at once, and priced once. */
export const LONGEST_QUEUE = 8;
/** The worker has its next call while the last one's answer goes out. */
const CALLS_AT_ONCE = 2;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 60_000;

export interface LaneSetup {
  readonly symbol: string;
  readonly states: BehaviorSubject<InputState>;
  readonly withPipeline: WithPipeline;
  readonly telemetry: Telemetry;
  readonly onFitted: (fitted: Fitted) => void;
}

/** A state to answer from. Unless it is a new revision, that is for the sake of ticks or of a new watcher. */
interface Cue {
  readonly state: InputState;
  readonly isRevised: boolean;
}

/** A symbol's pipeline on a worker, and its watchers. It is a function of the state, so after a fault it starts again. */
export class Lane {
  /** From a failure of the pipeline until it has been rebuilt. */
  isFailing = false;

  readonly #watchers = new Watchers();
  /** The newest revision that the watchers have been told of. */
  readonly #priced = new BehaviorSubject(0);
  readonly #running;

  constructor(private readonly setup: LaneSetup) {
    const pricing = setup
      .withPipeline((pipeline) => this.#run(pipeline))
      .pipe(retry({ delay: (error, failures) => this.#backOff(error, failures), resetOnSuccess: true }));
    this.#running = setup.states
      .pipe(
        distinctUntilKeyChanged('origin'),
        switchMap(({ origin }) => (origin > 0 ? pricing : EMPTY)),
      )
      .subscribe();
  }

  watch(query: ModelQuery, isPatient: boolean): Observable<Update> {
    return this.#watchers.watch(query, this.setup.states.value.revision, isPatient);
  }

  /** True once the watchers have been told of all up to a revision. False if closed first. */
  async reached(revision: number): Promise<boolean> {
    return (await firstValueFrom(this.#priced.pipe(find((priced) => priced >= revision)))) !== undefined;
  }

  close(): void {
    this.#running.unsubscribe();
    this.#priced.complete();
  }

  /** Keeps an empty pipeline up with the states. */
  #run(pipeline: Pipeline): Observable<unknown> {
    const { states } = this.setup;
    const ticks = states.pipe(
      distinctUntilKeyChanged('ticks'),
      skip(1),
      filter(() => this.#watchers.followingTicks > 0),
      atMost(LIMITS.tickValuesPerSecond),
    );
    const cues = merge(
      states.pipe(
        distinctUntilKeyChanged('revision'),
        map((state): Cue => ({ state, isRevised: true })),
      ),
      merge(this.#watchers.joined, ticks).pipe(map((): Cue => ({ state: states.value, isRevised: false }))),
    );
    let sent = NO_INPUTS;
    const price = (batch: Cue[]): Observable<unknown> => {
      const before = sent;
      const { state } = batch[batch.length - 1];
      // Ticks that came while it waited count too: a watcher who has joined since is answered from this state.
      sent = states.value.revision === state.revision ? states.value : state;
      return this.#price(pipeline, before, sent);
    };
    return cues.pipe(concatBacklog(LONGEST_QUEUE, price, ({ isRevised }) => isRevised));
  }

  /** Emits as soon as the state is past a revision. */
  #after(revision: number): Observable<unknown> {
    return this.setup.states.pipe(first((state) => state.revision > revision));
  }

  /** Each query is a call of its own, so the worker's symbols take turns. */
  #price(pipeline: Pipeline, sent: InputState, now: InputState): Observable<unknown> {
    const { revision } = now;
    const isNews = revision > sent.revision;
    const hasTicked = now.ticks !== sent.ticks;

    const answer = (group: Watcher[]): Observable<unknown> => {
      const answered = pipeline
        .answer(group[0].query)
        .pipe(tap((outcome) => this.#publish(outcome, revision, group, isNews)));
      if (isNews || group.some(({ last }) => !last)) return answered;
      // Ticks get only the worker's spare time, and are dropped for a bar, whose answers will reflect them.
      return pipeline.idle.pipe(
        switchMap(() => answered),
        takeUntil(this.#after(revision)),
      );
    };
    const due = this.#watchers.groups(
      ({ since, last, query }) => since <= revision && (isNews || !last || (hasTicked && !!query.ticks)),
    );

    const fed = pipeline.feed(difference(sent, now)).pipe(tap(this.setup.onFitted));
    return merge(fed, ...due.map(answer), CALLS_AT_ONCE).pipe(
      count(),
      tap({
        next: () => {
          this.isFailing = false;
          this.#priced.next(revision);
        },
        error: (failure: unknown) => {
          // Another symbol brought the worker down, and this one's subscribers need never know.
          if (failure instanceof Interrupted) return;
          this.isFailing = true;
          this.#fail(failure, this.#watchers.groups().flat(), true);
          this.#priced.next(revision);
        },
      }),
    );
  }

  #publish(outcome: Outcome<Answer>, revision: number, group: readonly Watcher[], isNews: boolean): void {
    if ('value' in outcome) {
      tell(group, { ...outcome.value, revision }, isNews);
      return;
    }
    const error = unpackError(outcome.error);
    if (!(error instanceof InputError)) this.#fail(error, group, isNews);
    else for (const { subscriber } of group) subscriber.error(forClient(error, this.setup.telemetry.log));
  }

  #fail(failure: unknown, group: readonly Watcher[], isNews: boolean): void {
    const { symbol, telemetry } = this.setup;
    telemetry.log.error({ symbol, err: failure }, 'pricing failed');
    telemetry.metrics.faults.inc();
    tell(group, this.#fault(), isNews);
  }

  /** Emits when it is time to try again. New inputs may be the correction that mends a fault, so they do not wait. */
  #backOff(error: unknown, failures: number): Observable<unknown> {
    if (error instanceof Interrupted) return of(0);
    return merge(
      timer(Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS)),
      this.#after(this.#priced.value),
      this.#watchers.joined.pipe(
        tap(({ subscriber }) => subscriber.next(this.#fault())),
        ignoreElements(),
      ),
    );
  }

  #fault(): ProtocolError {
    const message = `Pricing ${this.setup.symbol} failed, and will be tried again. The log has the cause.`;
    return new ProtocolError('pricing_failed', message);
  }
}
