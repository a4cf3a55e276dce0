import type { HistoryInputs } from '@bellwether/forecast';
import type { Bar, Diagnostic, MarketQuotes, Tick } from '@bellwether/market';
import { compactSnapshots } from './snapshots.js';

/** A tick, which need not name its symbol. */
export type Print = Omit<Tick, 'symbol'>;

/** What has become known of a symbol, taken in at once. */
export interface Inputs extends HistoryInputs {
  /** Snapshots of the market's option quotes, which change no `price`. Each counts as known, so hold back later ones. */
  readonly marketQuotes?: readonly MarketQuotes[];
  /** They move an outlook's spot and time, and no model. Wild ones, and those that a bar covers, are passed over. */
  readonly ticks?: readonly Print[];
  /** What their source warns of, such as a spin-off that no event stands for, in place of any before. Chains repeat it. */
  readonly sourceDiagnostics?: readonly Diagnostic[];
}

/** Bars may come bare. */
export type Input = Bar | readonly Bar[] | Inputs;

export function asInputs(input: Input): Inputs {
  if (Array.isArray(input)) return { bars: input };
  return 'time' in input ? { bars: [input] } : (input as Inputs);
}

/** Enough to tell a wild print from a move. Older ones are of no more use. */
const TICKS_KEPT = 256;

/** One set of inputs with the effect of several in turn. */
export function mergeInputs(batch: readonly Inputs[]): Inputs & { readonly bars: readonly Bar[] } {
  return {
    bars: batch.flatMap(({ bars }) => bars ?? []),
    events: batch.findLast(({ events }) => events)?.events,
    sourceDiagnostics: batch.findLast(({ sourceDiagnostics }) => sourceDiagnostics)?.sourceDiagnostics,
    marketQuotes: compactSnapshots(batch.flatMap(({ marketQuotes }) => marketQuotes ?? [])),
    ticks: batch.flatMap(({ ticks }) => ticks ?? []).slice(-TICKS_KEPT),
  };
}
