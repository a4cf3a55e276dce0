import type { Inputs } from '@bellwether/engine';
import type { Bar, Diagnostic, MarketEvent, MarketQuotes } from '@bellwether/market';

export type Ticks = NonNullable<Inputs['ticks']>;

/** Times, both ends included. A bar goes by its start. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Bars that are new or corrected, or a span whose bars are withdrawn. */
export type BarChange =
  | { readonly kind: 'bars'; readonly bars: readonly Bar[] }
  | { readonly kind: 'withdrawal'; readonly span: Span };

/** What a feed or a post says of one symbol. */
export type SentInput =
  | BarChange
  /** `clock` is a played feed's time, where that has run on past its last bar. */
  | { readonly kind: 'snapshots'; readonly snapshots: readonly MarketQuotes[]; readonly clock?: number }
  | { readonly kind: 'ticks'; readonly ticks: Ticks }
  /** All that the feed warns of, in place of any before. They are not stored: the feed repeats them at each fetch. */
  | { readonly kind: 'diagnostics'; readonly diagnostics: readonly Diagnostic[] };

/** All that can change a symbol's prices. A backend adds the last three kinds, from what it has stored. */
export type SymbolInput =
  | SentInput
  /** All the events that apply, in place of any before. */
  | { readonly kind: 'events'; readonly events: readonly MarketEvent[] }
  /** All the bars, in place of any before, and the stored snapshots that go with them. Nothing is priced until the first of these. */
  | { readonly kind: 'window'; readonly bars: readonly Bar[]; readonly snapshots?: readonly MarketQuotes[] }
  /** A played feed starts again. Prices lose the snapshots at the next window. */
  | { readonly kind: 'rewind' };
