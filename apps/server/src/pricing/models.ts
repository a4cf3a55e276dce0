import { setPriority, constants } from 'node:os';
import {
  createModel,
  describeModel,
  InputError,
  observe,
  quoteChain,
  type Model,
  type Settings,
  type Trainer,
  type TrainerName,
} from '@bellwether/engine';
import type { Bar } from '@bellwether/feed';
import type { Query } from '../backend.js';
import { calendarOf, type Listing } from '../listing.js';

export interface ModelOptions {
  readonly settings: Settings;
  readonly trainer: TrainerName;
}

/** The queries that a model answers by itself. */
export type ModelQuery = Exclude<Query, { topic: 'history' }>;

export interface Step {
  /** Starts a new model, in place of any other under the same key. */
  readonly start?: Listing;
  readonly bars: readonly Bar[];
  readonly queries: readonly ModelQuery[];
}

export type Result = { readonly json: string } | { readonly refusal: string } | { readonly failure: unknown };

export interface Outcome {
  readonly time: number | undefined;
  readonly warnings: readonly string[];
  /** For the first queries, as many as fitted in one turn. A query that fails does the others no harm. */
  readonly results: readonly (Result & { readonly costMs: number })[];
}

export type Models = {
  step: (key: number, step: Step) => Outcome;
  forget: (key: number) => void;
  /** Which implementation trains the networks. */
  backend: () => string;
  yieldToOthers: () => void;
};

/** After this long, what is ready goes out, and the worker's other symbols get their turn. */
const TURN_MS = 250;

function answer(model: Model, query: ModelQuery): Result {
  try {
    const value = query.topic === 'quotes' ? quoteChain(model, query.request) : describeModel(model, query);
    return { json: JSON.stringify(value) };
  } catch (error) {
    return error instanceof InputError ? { refusal: error.message } : { failure: error };
  }
}

function answerForOneTurn(model: Model, queries: readonly ModelQuery[]): Outcome['results'] {
  const results = [];
  for (let spentMs = 0; results.length < queries.length && spentMs < TURN_MS;) {
    const start = performance.now();
    const result = answer(model, queries[results.length]);
    const costMs = performance.now() - start;
    results.push({ ...result, costMs });
    spentMs += costMs;
  }
  return results;
}

/** The models that live on one worker thread. */
export function keepModels(settings: Settings, trainer: Trainer): Models {
  const models = new Map<number, Model>();
  return {
    step(key, { start, bars, queries }) {
      const before = start
        ? createModel({ symbol: start.symbol, calendar: calendarOf(start), settings, trainer })
        : models.get(key);
      if (!before) throw new Error('the model was lost with its worker');
      const model = bars.length > 0 ? observe(before, bars) : before;
      models.set(key, model);
      return { time: model.time, warnings: model.warnings, results: answerForOneTurn(model, queries) };
    },
    forget: (key) => void models.delete(key),
    backend: () => trainer.backend,
    yieldToOthers() {
      // On Linux a priority belongs to the calling thread. Elsewhere it would slow the whole process.
      if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
    },
  };
}
