import type { Settings } from '@bellwether/engine';
import { newDiagnostics } from '@bellwether/market';
import {
  BehaviorSubject,
  distinctUntilChanged,
  map,
  scan,
  Subject,
  switchMap,
  takeWhile,
  type Observable,
} from 'rxjs';
import type { Progress, Update } from '../backend.js';
import { barsEnd } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import { OVERDUE_MS } from '../overdue.js';
import type { SymbolInput } from '../symbol-input.js';
import type { Telemetry } from '../telemetry.js';
import { laneOf } from './cost.js';
import { NO_INPUTS, withInput, type InputState } from './input-state.js';
import { Lane, LONGEST_QUEUE } from './lane.js';
import type { Fitted, ModelQuery } from './price.worker.js';
import type { WithPipeline } from './remote-pipeline.js';

/**
 * One symbol, as the event loop sees it. A call to a worker cannot be cut short, so queries are kept apart by
 * their cost: each lane has a copy of the pipeline on a thread of its own, and all but the first start when needed.
 */
export class SymbolPricer {
  readonly #inputs = new Subject<SymbolInput>();
  readonly #states = new BehaviorSubject(NO_INPUTS);
  readonly #lanes: [Lane, ...(Lane | undefined)[]];
  /** When each input that is not priced yet came, oldest first. */
  readonly #unpriced: number[] = [];
  #fitted: Fitted = { diagnostics: [], isWarming: true };

  constructor(
    readonly listing: Listing,
    private readonly pipelines: readonly WithPipeline[],
    private readonly settings: Settings,
    private readonly telemetry: Telemetry,
  ) {
    this.#inputs
      .pipe(scan((state, input) => withInput(state, input, listing), NO_INPUTS))
      .subscribe(this.#states);
    this.#lanes = [this.#lane(0)];
  }

  get states(): Observable<InputState> {
    return this.#states.asObservable();
  }

  get state(): InputState {
    return this.#states.value;
  }

  get progress(): Progress {
    const waited = performance.now() - (this.#unpriced.at(0) ?? Infinity);
    return {
      symbol: this.listing.symbol,
      barsEnd: barsEnd(this.state.bars),
      isWarming: this.#fitted.isWarming,
      isBehind: waited > OVERDUE_MS || this.#lanes[0].isFailing,
    };
  }

  take(input: SymbolInput): void {
    const before = this.state.revision;
    this.#inputs.next(input);
    if (this.state.revision === before) return;
    const { queueDepth, barToQuote } = this.telemetry.metrics;
    const stopTimer = barToQuote.startTimer();
    queueDepth.inc();
    this.#unpriced.push(performance.now());
    void this.#lanes[0].reached(this.state.revision).then((isPriced) => {
      queueDepth.dec();
      this.#unpriced.shift();
      if (isPriced && input.kind === 'bars') stopTimer();
    });
  }

  /** An answer that reflects all inputs so far, then one for each change. Every other query goes before a patient one. */
  watch(query: ModelQuery, { isPatient = false } = {}): Observable<Update> {
    // What a query costs depends on how far off its expiries are, which only the first bar tells.
    return this.#states.pipe(
      map(({ bars }) => barsEnd(bars)),
      takeWhile((time) => time === undefined, true),
      map((time) => (time === undefined ? 0 : laneOf(query, calendarOf(this.listing), time, this.settings))),
      distinctUntilChanged(),
      switchMap((index) => (this.#lanes[index] ??= this.#lane(index)).watch(query, isPatient)),
    );
  }

  /** True once the next change is sure to get answers of its own, in every lane. False if closed first. */
  async settled(): Promise<boolean> {
    const { revision } = this.state;
    for (const lane of this.#lanes.slice(1)) await lane?.reached(revision - LONGEST_QUEUE / 2);
    return this.#lanes[0].reached(revision);
  }

  close(): void {
    for (const lane of this.#lanes) lane?.close();
  }

  #lane(index: number): Lane {
    return new Lane({
      symbol: this.listing.symbol,
      states: this.#states,
      withPipeline: this.pipelines[index],
      telemetry: this.telemetry,
      onFitted: (fitted) => index === 0 && this.#note(fitted),
    });
  }

  #note(fitted: Fitted): void {
    for (const { level, code, message } of newDiagnostics(this.#fitted.diagnostics, fitted.diagnostics))
      if (level === 'warning') this.telemetry.log.warn({ symbol: this.listing.symbol, code }, message);
    this.#fitted = fitted;
  }
}
