import { constants, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import {
  createModel,
  describeOutlook,
  InputError,
  loadPlugins,
  PluginError,
  toOutlooks,
  toQuotes,
  type Inputs,
  type Outlook,
  type PluginNames,
  type Settings,
} from '@bellwether/engine';
import {
  BehaviorSubject,
  catchError,
  concatMap,
  firstValueFrom,
  from,
  map,
  of,
  Subject,
  takeWhile,
  timeInterval,
  toArray,
  type Observable,
} from 'rxjs';
import type { Query } from '../backend.js';
import { calendarOf, type Listing } from '../listing.js';
import { answerCalls } from '../threads/calls.js';

/** Whatever decides the numbers. */
export interface ModelOptions extends PluginNames {
  readonly settings: Settings;
}

/** The queries that a pipeline answers by itself. */
export type ModelQuery = Exclude<Query, { topic: 'history' }>;

type Result = { readonly json: string } | { readonly refusal: string } | { readonly failure: unknown };

export interface Outcome {
  readonly time: number | undefined;
  readonly warnings: readonly string[];
  /** For the first queries, as many as fitted in one turn. A query that fails does the others no harm. */
  readonly results: readonly { readonly value: Result; readonly interval: number }[];
}

/** After this long, what is ready goes out, and the worker's other symbols get their turn. */
const TURN_MS = 250;

const { settings, ...names } = workerData as ModelOptions;
const plugins = await loadPlugins(names);
const pipelines = new Map<string, { inputs: Subject<Inputs>; newest: BehaviorSubject<Outlook> }>();

function openPipeline(key: string, listing: Listing): void {
  const options = { symbol: listing.symbol, calendar: calendarOf(listing), settings, ...plugins };
  const [inputs, newest] = [
    new Subject<Inputs>(),
    new BehaviorSubject<Outlook>({ model: createModel(options) }),
  ];
  inputs.pipe(toOutlooks(options)).subscribe(newest);
  pipelines.set(key, { inputs, newest });
}

function answer(outlook: Outlook, query: ModelQuery): Observable<Result> {
  return of(outlook).pipe(
    query.topic === 'quotes' ? toQuotes(query.request) : map((each): unknown => describeOutlook(each, query)),
    map((value) => ({ json: JSON.stringify(value) })),
    catchError((error: unknown) =>
      of(
        error instanceof InputError && !(error instanceof PluginError)
          ? { refusal: error.message }
          : { failure: error },
      ),
    ),
  );
}

const offered = {
  /** Feeds a pipeline, which `open` starts first, and answers queries on its newest outlook. */
  step(
    key: string,
    { open, queries, ...news }: Inputs & { open?: Listing; queries: readonly ModelQuery[] },
  ): Promise<Outcome> {
    if (open) openPipeline(key, open);
    const pipeline = pipelines.get(key);
    if (!pipeline) throw new Error('the pipeline is not open');
    pipeline.inputs.next(news);
    const outlook = pipeline.newest.getValue();
    const turnEnd = performance.now() + TURN_MS;
    return firstValueFrom(
      from(queries).pipe(
        concatMap((query) => answer(outlook, query).pipe(timeInterval())),
        takeWhile(() => performance.now() < turnEnd, true),
        toArray(),
        map((results) => ({ time: outlook.model.time, warnings: outlook.model.warnings, results })),
      ),
    );
  },
  close: (key: string): boolean => pipelines.delete(key),
  /** Which implementation trains the networks. */
  backend: (): string => plugins.trainer.backend,
  yieldToOthers(): void {
    // On Linux a priority belongs to the calling thread. Elsewhere it would slow the whole process.
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  },
};

export type Pipelines = typeof offered;

answerCalls(offered);
