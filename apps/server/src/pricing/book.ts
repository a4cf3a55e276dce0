import { mergeInputs, type Inputs } from '@bellwether/engine';
import type { Bar } from '@bellwether/feed';
import { ProtocolError } from '@bellwether/protocol';
import {
  BehaviorSubject,
  EMPTY,
  expand,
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
import { Demands, type Demand } from './demands.js';
import type { ModelQuery, Outcome } from './price.worker.js';
import type { Step, WithPipeline } from './remote-pipeline.js';

/** Up to this many waiting changes are each repriced. A longer queue is folded in at once, and priced once. */
const LONGEST_QUEUE = 8;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 60_000;

/** New inputs, or with none a new demand, and the position that answers will have reached. */
interface Work {
  readonly inputs?: Inputs;
  readonly position: number;
}

/**
 * One symbol, as the event loop sees it: its inputs, the demands on it, and its pipeline on a worker. The pipeline is
 * a function of the inputs, so the remedy for any fault is to subscribe again.
 */
export class Book {
  /** All that a new pipeline needs, including what the present one has yet to see. */
  inputs = mergeInputs([]);

  readonly #demands = new Demands();
  readonly #changes = new Subject<Work>();
  readonly #resets = new Subject<void>();
  readonly #priced = new BehaviorSubject(-1);
  readonly #running;
  #position = -1;
  #warnings: readonly string[] = [];

  constructor(
    readonly listing: Listing,
    withPipeline: WithPipeline,
    private readonly telemetry: Telemetry,
  ) {
    const newDemands = this.#demands.added.pipe(map((): Work => ({ position: this.#position })));
    const pricing = withPipeline((step) =>
      merge(this.#changes, newDemands).pipe(
        startWith({ inputs: this.inputs, position: this.#position }),
        concatBacklog(LONGEST_QUEUE, (batch) => this.#price(step, batch)),
      ),
    ).pipe(retry({ delay: (error, failures) => this.#backOff(error, failures), resetOnSuccess: true }));
    this.#running = this.#resets.pipe(switchMap(() => pricing)).subscribe();
  }

  get bars(): readonly Bar[] {
    return this.inputs.bars;
  }

  /** Starts again from these bars, and the other inputs as they are. Nothing is answered before the first call. */
  reset(bars: readonly Bar[], position: number): void {
    this.inputs = { ...this.inputs, bars: [] };
    this.#take({ bars }, position);
    this.#resets.next();
  }

  observe(bars: readonly Bar[], position: number): void {
    this.inform({ bars }, position);
  }

  inform(inputs: Inputs, position: number): void {
    this.#take(inputs, position);
    const { queueDepth, barToQuote } = this.telemetry.metrics;
    const stopTimer = barToQuote.startTimer();
    queueDepth.inc();
    void this.settled().then((priced) => (queueDepth.dec(), priced && inputs.bars && stopTimer()));
    this.#changes.next({ inputs, position });
  }

  watch(query: ModelQuery): Observable<Update> {
    return this.#demands.watch(query);
  }

  /** True once the watchers have been told of all up to a position, by default the newest. False if closed first. */
  async settled(position = this.#position): Promise<boolean> {
    return (await firstValueFrom(this.#priced.pipe(find((priced) => priced >= position)))) !== undefined;
  }

  close(): void {
    this.#running.unsubscribe();
    this.#priced.complete();
  }

  #take({ bars = [], ...others }: Inputs, position: number): void {
    const window = newestSessions(applyChange(this.bars, { bars }), calendarOf(this.listing));
    this.inputs = { ...mergeInputs([{ ...this.inputs, bars: [] }, others]), bars: window };
    this.#position = position;
  }

  /** New inputs are priced for everyone, in as many turns of the worker as that takes. */
  #price(step: Step, batch: readonly Work[]): Observable<unknown> {
    const inputs = batch.flatMap((work) => work.inputs ?? []);
    const { position } = batch[batch.length - 1];
    const demands = inputs.length > 0 ? this.#demands.all : this.#demands.unanswered;
    if (inputs.length + demands.length === 0) return EMPTY;
    const turn = (news: readonly Inputs[], asked: readonly Demand[]): Observable<Demand[]> =>
      step(
        mergeInputs(news),
        asked.map(({ query }) => query),
      ).pipe(map((outcome) => this.#publish(outcome, asked, position)));

    return turn(inputs, demands).pipe(
      expand((left) => (left.length > 0 ? turn([], left) : EMPTY)),
      last(),
      tap({
        next: () => this.#priced.next(position),
        error: (error: unknown) => {
          // Another symbol brought the worker down, and this one's subscribers need never know.
          if (error instanceof Interrupted) return;
          this.#fail(this.#demands.all, error);
          this.#priced.next(position);
        },
      }),
    );
  }

  /** Returns the demands that the turn did not reach. */
  #publish({ time, warnings, results }: Outcome, demands: readonly Demand[], position: number): Demand[] {
    for (const warning of warnings.filter((each) => !this.#warnings.includes(each)))
      this.telemetry.log.warn({ symbol: this.listing.symbol }, warning);
    this.#warnings = warnings;

    for (const [index, { value, interval }] of results.entries()) {
      const demand = Object.assign(demands[index], { answered: true, costMs: interval });
      if ('json' in value) demand.updates.next({ position, time, json: value.json });
      else if ('refusal' in value) demand.updates.error(new ProtocolError('bad_request', value.refusal));
      else this.#fail([demand], value.failure);
    }
    return demands.slice(results.length).filter(({ updates }) => updates.observed);
  }

  /** Emits when it is time to try again. New inputs may be the correction that mends a fault, so they do not wait. */
  #backOff(error: unknown, failures: number): Observable<unknown> {
    if (error instanceof Interrupted || this.#priced.value < this.#position) return of(0);
    return merge(
      timer(Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS)),
      this.#changes,
      this.#demands.added.pipe(
        tap((demand) => this.#fail([demand])),
        ignoreElements(),
      ),
    );
  }

  #fail(demands: readonly Demand[], cause?: unknown): void {
    const { symbol } = this.listing;
    if (cause !== undefined) {
      this.telemetry.log.error({ symbol, err: cause }, 'pricing failed');
      this.telemetry.metrics.faults.inc();
    }
    const message = `Pricing ${symbol} failed, and will be tried again. The log has the cause.`;
    for (const demand of demands) {
      demand.answered = true;
      demand.updates.next(new ProtocolError('pricing_failed', message));
    }
  }
}
