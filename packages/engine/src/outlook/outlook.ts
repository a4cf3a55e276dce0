import { extend, memoiseWeakly } from '@bellwether/core-math';
import type { Diagnostic, MarketQuotes } from '@bellwether/market';
import { type Fit, type Model, upToDate } from '../episodes/model.js';
import { type Scenarios, createScenarios } from '../scenarios/scenarios.js';
import type { Print } from '../terms/inputs.js';
import { EMPTY_TAPE, type Tape, addTicks } from './tape.js';

/** All that quotes are made from. */
export interface Outlook {
  readonly model: Model;
  /** Undefined while the model is warming. */
  readonly scenarios?: Scenarios;
  /**
   * The newest price since the newest bar, at which quotes are made. Leave it out to quote at the bar's close, or
   * give one at the model's own time to quote at another spot.
   */
  readonly tick?: Print;
  /** @internal */
  readonly tape?: Tape;
  /**
   * The market's option quotes, oldest first, with each contract in its newest snapshot alone.
   * @internal
   */
  readonly snapshots?: readonly MarketQuotes[];
  /** @internal */
  readonly sourceDiagnostics?: readonly Diagnostic[];
  /** @internal */
  readonly adjustedRoots?: readonly string[];
}

/** An outlook that can be quoted. */
export interface ReadyOutlook extends Outlook {
  readonly scenarios: Scenarios;
  readonly fit: Fit;
}

/** Adds a model's scenarios. They are lazy, so an outlook that nobody quotes costs no paths, and a model simulates once. */
export const outlookOf = memoiseWeakly((model: Model): Outlook =>
  model.fit ? { model, scenarios: createScenarios(model, model.fit) } : { model },
);

/** Undefined while the model is warming. */
export function readyOutlook(outlook: Outlook): ReadyOutlook | undefined {
  const { model, scenarios = outlookOf(upToDate(model)).scenarios } = outlook;
  return model.fit && scenarios && extend(outlook, { scenarios, fit: model.fit });
}

/** The outlook of the newest bars, with the ticks of the one before it that they do not cover, and some new ones. */
export function withTicks(
  outlook: Outlook,
  before: Outlook | undefined,
  ticks: readonly Print[] = [],
): Outlook {
  const tape = addTicks(before?.tape ?? EMPTY_TAPE, outlook.model, ticks);
  const tick = tape.believed.at(-1);
  return { ...outlook, tape, ...(tick && { tick }) };
}
