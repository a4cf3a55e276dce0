import type { Observable } from 'rxjs';
import type { Query, Update } from '../backend.js';
import type { Listing } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import { Thread } from '../threads/thread.js';
import { SymbolPricer } from './symbol-pricer.js';
import { LANE_COSTS } from './cost.js';
import { contractHistory } from './history.js';
import type { ModelOptions, Pipelines } from './price.worker.js';
import { recomputeOn, type Recompute } from './recompute.js';
import { pipelineOn } from './remote-pipeline.js';

export interface PricerOptions extends ModelOptions {
  readonly workers: number;
  readonly workerScript?: URL;
}

/** A thread for each lane. One starts at its first call, and all but the first have a low priority. */
type Worker = readonly Thread<Pipelines>[];

/** Prices symbols on worker threads. A symbol stays on one worker, where its model lives. */
export class Pricer {
  readonly model: ModelOptions;

  readonly #workers: Worker[];
  readonly #background: Thread<Pipelines>;
  readonly #recompute: Recompute;
  readonly #symbols = new Map<SymbolPricer, Worker>();

  constructor(
    {
      settings,
      trainer,
      imitator,
      forecaster,
      workers,
      workerScript = new URL('./price.worker.js', import.meta.url),
    }: PricerOptions,
    private readonly telemetry: Telemetry,
  ) {
    const thread = (background: boolean): Thread<Pipelines> =>
      new Thread(workerScript, { workerData: { ...this.model, background } });
    this.model = { settings, trainer, imitator, forecaster };
    this.#workers = Array.from({ length: workers }, () => LANE_COSTS.map((_, lane) => thread(lane > 0)));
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

  /** A new symbol, with no inputs, on the worker that has the fewest. */
  open(listing: Listing): SymbolPricer {
    const threads = [...this.#symbols.values()];
    const loads = this.#workers.map((worker) => threads.filter((thread) => thread === worker).length);
    const worker = this.#workers[loads.indexOf(Math.min(...loads))];
    const pipelines = worker.map((thread) => pipelineOn(thread, listing));
    const priced = new SymbolPricer(listing, pipelines, this.model.settings, this.telemetry);
    this.#symbols.set(priced, worker);
    this.telemetry.metrics.symbols.set(this.#symbols.size);
    return priced;
  }

  watch(priced: SymbolPricer, query: Query): Observable<Update> {
    return query.topic === 'history'
      ? contractHistory(priced, query.contract, this.#recompute)
      : priced.watch(query);
  }

  release(priced: SymbolPricer): void {
    priced.close();
    this.#symbols.delete(priced);
    this.telemetry.metrics.symbols.set(this.#symbols.size);
  }

  async close(): Promise<void> {
    for (const priced of this.#symbols.keys()) this.release(priced);
    await Promise.all([...this.#workers.flat(), this.#background].map((thread) => thread.close()));
  }
}
