import {
  type Diagnostic,
  type MarketQuote,
  type MarketQuotes,
  isAdjustedRoot,
  note,
  someOf,
} from '@bellwether/market';
import type { Inputs } from './inputs.js';
import { addSnapshots } from './snapshots.js';

/** What is kept of the inputs that no model reads. Each list stays the same object until an input changes it. */
export interface BesideBars {
  readonly snapshots?: readonly MarketQuotes[];
  /** What the source of the inputs last warned of. */
  readonly sourceDiagnostics?: readonly Diagnostic[];
  /** The adjusted roots among the newest quotes. */
  readonly adjustedRoots?: readonly string[];
}

export function addBesideBars(kept: BesideBars, inputs: Inputs, market: string): BesideBars {
  const { marketQuotes = [], sourceDiagnostics = kept.sourceDiagnostics } = inputs;
  const { snapshots, adjustedRoots } = kept;
  if (marketQuotes.length === 0) return { snapshots, adjustedRoots, sourceDiagnostics };

  // An adjusted series has the standard one's strikes and expiries, and would take its place.
  const isAdjusted = ({ root = '' }: MarketQuote): boolean => isAdjustedRoot(root, market);
  const adjusted = marketQuotes.flatMap(({ quotes }) => quotes.filter(isAdjusted));
  const standard =
    adjusted.length === 0
      ? marketQuotes
      : marketQuotes.map((each) => ({ ...each, quotes: each.quotes.filter((quote) => !isAdjusted(quote)) }));
  return {
    snapshots: addSnapshots(snapshots, standard),
    adjustedRoots: [...new Set(adjusted.flatMap(({ root }) => root ?? []))],
    sourceDiagnostics,
  };
}

export function diagnoseInputs({
  sourceDiagnostics = [],
  adjustedRoots = [],
}: BesideBars): readonly Diagnostic[] {
  if (adjustedRoots.length === 0) return sourceDiagnostics;
  const message = `Left out the quotes of ${someOf(adjustedRoots)}, a series adjusted for a corporate action.`;
  return [...sourceDiagnostics, note('quotes-left-out', message)];
}
