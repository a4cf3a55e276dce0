import { workerData } from 'node:worker_threads';
import { outcomeOf, type Outcome } from '@bellwether/core-math';
import {
  bookPart,
  createModel,
  describeOutlook,
  fingerprintOf,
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
import type { Diagnostic } from '@bellwether/market';
import { BehaviorSubject, firstValueFrom, map, of, Subject, type OperatorFunction } from 'rxjs';
import type { Answer, Query } from '../backend.js';
import { calendarOf, type Listing } from '../listing.js';
import { answerCalls } from '../threads/calls.js';
import { yieldToPrices } from '../threads/priority.js';

/** Whatever decides the numbers. */
export interface ModelOptions extends PluginNames {
  readonly settings: Settings;
}

/** The queries that a pipeline answers by itself. */
export type ModelQuery = Exclude<Query, { topic: 'history' }>;

/** What a model says of itself after some inputs. */
export interface Fitted {
  readonly diagnostics: readonly Diagnostic[];
  readonly isWarming: boolean;
}

interface Running {
  readonly inputs: Subject<Inputs>;
  readonly newest: BehaviorSubject<Outlook>;
}

const { settings, background, ...names } = workerData as ModelOptions & { background: boolean };
const plugins = await loadPlugins(names);
const pipelines = new Map<string, Running>();

if (background) yieldToPrices();

function start(listing: Listing): Running {
  const options = { symbol: listing.symbol, calendar: calendarOf(listing), settings, ...plugins };
  const inputs = new Subject<Inputs>();
  const newest = new BehaviorSubject<Outlook>({ model: createModel(options) });
  inputs.pipe(toOutlooks(options)).subscribe(newest);
  return { inputs, newest };
}

function lastStage(query: ModelQuery): OperatorFunction<Outlook, unknown> {
  if (query.topic === 'risk') return map((each) => bookPart(each, query));
  return query.topic === 'quotes' ? toQuotes(query.request) : map((each) => describeOutlook(each, query));
}

/** A failure is logged, and its message may name a position. */
function withoutMessage(error: unknown): Error {
  const frames =
    error instanceof Error ? error.stack?.split('\n').filter((line) => /^ {4}at /.test(line)) : [];
  const failure = new Error('the risk of a book failed');
  return Object.assign(failure, { stack: [failure.message, ...(frames ?? [])].join('\n') });
}

function editionOf({ model, snapshots }: Outlook): Answer['edition'] {
  const { time = Infinity, calendar } = model;
  const quotedAt = snapshots?.at(-1)?.time ?? 0;
  const isQuotedClosed = quotedAt >= time && !calendar.sessionAt(time);
  return {
    basis: Object.values(fingerprintOf({ model })).join(''),
    closingQuotes: isQuotedClosed ? 1 + Number(quotedAt > time) : 0,
  };
}

async function answerFrom(newest: Outlook, query: ModelQuery): Promise<Answer> {
  const outlook = query.ticks ? newest : { ...newest, tick: undefined };
  try {
    const value = await firstValueFrom(of(outlook).pipe(lastStage(query)));
    const { status } = value as Pick<Answer, 'status'>;
    const edition = query.topic === 'quotes' ? editionOf(outlook) : undefined;
    return { time: outlook.model.time, status, edition, json: JSON.stringify(value) };
  } catch (error) {
    const isRefusal = error instanceof InputError && !(error instanceof PluginError);
    if (isRefusal) throw error;
    if (query.topic === 'risk') throw withoutMessage(error);
    // A plugin's fault is the operator's to mend, and not the client's.
    throw error instanceof PluginError ? new Error(error.message, { cause: error }) : error;
  }
}

const offered = {
  feed(key: string, inputs: Inputs, listing: Listing): Fitted {
    const pipeline = pipelines.get(key) ?? start(listing);
    pipelines.set(key, pipeline);
    pipeline.inputs.next(inputs);
    const { diagnostics, fit } = pipeline.newest.value.model;
    return { diagnostics, isWarming: !fit };
  },
  /** A query that fails does its pipeline no harm. */
  answer(key: string, query: ModelQuery): Promise<Outcome<Answer>> {
    const newest = pipelines.get(key)?.newest;
    if (!newest) throw new Error('the pipeline was never fed');
    return outcomeOf(() => answerFrom(newest.value, query));
  },
  close: (key: string): boolean => pipelines.delete(key),
  /** Which implementation trains the networks. */
  backend: (): string => plugins.trainer.backend,
};

export type Pipelines = typeof offered;

answerCalls(offered);
