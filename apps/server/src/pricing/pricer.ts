import { EMPTY, merge, type Observable, type Subscription } from 'rxjs';
import type { Archive } from '../archive.js';
import type { Progress, Query, Update } from '../backend.js';
import type { Listing } from '../listing.js';
import { Recorder } from '../record/recorder.js';
import type { Telemetry } from '../telemetry.js';
import { Thread } from '../threads/thread.js';
import { SymbolPricer } from './symbol-pricer.js';
import { LANE_COSTS } from './cost.js';
import { contractHistory } from './history.js';
import type { ModelOptions, Pipelines } from './price.worker.js';
import { recomputeOn, type Recompute } from './recompute.js';
import { pipelineOn } from './remote-pipeline.js';
import { eachSession, pruneArchive } from './upkeep.js';

export interface PricerOptions extends ModelOptions {
  readonly workers: number;
  readonly workerScript?: URL;
  /** Keeps each symbol's default chain, as it is published. */
  readonly record?: boolean;
  /** Prunes the store to this many sessions of each symbol. */
  readonly keepSessions?: number;
}

/** A thread for each lane. One starts at its first call, and all but the first have a low priority. */
type Worker = readonly Thread<Pipelines>[];

/** Prices symbols on worker threads. A symbol stays on one worker, where its model lives. */
export class Pricer {
  readonly model: ModelOptions;
  readonly keepSessions: number | undefined;

  readonly #workers: Worker[];
  readonly #background: Thread<Pipelines>;
  readonly #recompute: Recompute;
  readonly #recorder: Recorder | undefined;
  readonly #symbols = new Map<SymbolPricer, { worker: Worker; archive?: Archive; duties?: Subscription }>();

  constructor(
    {
      settings,
      trainer,
      imitator,
      forecaster,
      workers,
      record,
      keepSessions,
      workerScript = new URL('./price.worker.js', import.meta.url),
    }: PricerOptions,
    private readonly telemetry: Telemetry,
  ) {
    const thread = (background: boolean): Thread<Pipelines> =>
      new Thread(workerScript, { workerData: { ...this.model, background } });
    this.model = { settings, trainer, imitator, forecaster };
    this.#workers = Array.from({ length: workers }, () => LANE_COSTS.map((_, lane) => thread(lane > 0)));
    this.keepSessions = keepSessions;
    this.#recorder = record ? new Recorder(settings, telemetry) : undefined;
    this.#background = thread(true);
    this.#recompute = recomputeOn(this.#background);
  }

  /** Proves that a worker can start and train. The others start when they get a symbol. */
  async start(): Promise<void> {
    const backend = await this.#workers[0][0].call('backend');
    const { settings, ...plugins } = this.model;
    const { paths, episodes, seed } = settings;
    this.telemetry.log.info(
      { ...plugins, backend, workers: this.#workers.length, paths, episodes, seed },
      'the pricer is up',
    );
  }

  /** A new symbol, with no inputs, on the worker that has the fewest. With an archive, it keeps up its part of that. */
  open(listing: Listing, archive?: Archive): SymbolPricer {
    const taken = [...this.#symbols.values()];
    const loads = this.#workers.map((each) => taken.filter(({ worker }) => worker === each).length);
    const worker = this.#workers[loads.indexOf(Math.min(...loads))];
    const pipelines = worker.map((thread) => pipelineOn(thread, listing));
    const priced = new SymbolPricer(listing, pipelines, this.model.settings, this.telemetry);
    this.#symbols.set(priced, {
      worker,
      archive,
      duties: archive && this.#duties(priced, archive).subscribe(),
    });
    this.telemetry.metrics.symbols.set(this.#symbols.size);
    return priced;
  }

  watch(priced: SymbolPricer, query: Query): Observable<Update> {
    return query.topic === 'history'
      ? contractHistory(priced, query.contract, this.#recompute, this.#symbols.get(priced)?.archive)
      : priced.watch(query);
  }

  progress(): Progress[] {
    return [...this.#symbols.keys()].map(({ progress }) => progress);
  }

  release(priced: SymbolPricer): void {
    this.#symbols.get(priced)?.duties?.unsubscribe();
    priced.close();
    this.#symbols.delete(priced);
    this.telemetry.metrics.symbols.set(this.#symbols.size);
  }

  /** Resolves once the record has the last chains. */
  async close(): Promise<void> {
    for (const priced of this.#symbols.keys()) this.release(priced);
    await Promise.all([...this.#workers.flat(), this.#background].map((thread) => thread.close()));
    await this.#recorder?.drained();
  }

  #duties(priced: SymbolPricer, archive: Archive): Observable<unknown> {
    const { keepSessions } = this;
    const pruning =
      keepSessions === undefined
        ? EMPTY
        : eachSession(
            priced,
            (_, newestBar) => pruneArchive(archive, priced, keepSessions, newestBar),
            this.telemetry,
          );
    const defaultChains = priced.watch({ topic: 'quotes', request: {} }, { isPatient: true });
    return merge(pruning, this.#recorder?.record(archive, priced.listing, defaultChains) ?? EMPTY);
  }
}
