import type { Candidate } from '@bellwether/engine';
import type { MarketEvent, MarketQuotes } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';
import type { Outcome } from './settle.js';
import type { ByStrategy } from './strategies.js';

/** Profit per share from trading at the bid or ask, after the fee and the cost of trading the hedge. */
export interface Deal {
  /** As the fair view expected it. */
  readonly stated: number;
  readonly earned: number;
}

/** One European option, sold and hedged to expiry. */
export interface Trade {
  readonly symbol: string;
  readonly time: string;
  readonly expiry: string;
  readonly right: Right;
  readonly moneyness: number;
  readonly spot: number;
  readonly strike: number;
  /** The kinds of the given events that fell within it. */
  readonly events: readonly MarketEvent['kind'][];
  readonly premium: number;
  readonly hedgeRisk: number;
  /** The stock held from the entry on: from each bar's end to the next, or at listed strikes, each quarter hour's. */
  readonly hedges: readonly number[];
  readonly outcomes: ByStrategy<Outcome>;
  /** Only at listed strikes: the price at the money, in which errors are counted. Else that is the baseline's premium. */
  readonly unit?: number;
  /** Only with market quotes. */
  readonly market?: {
    readonly time: string;
    readonly bid: number;
    readonly ask: number;
    readonly quality?: MarketQuotes['quality'];
    readonly forward: number;
    readonly nights: number;
    /** The fair view's `hedgeRisk`. */
    readonly fairRisk: number;
    /** Hedged at the market's own delta. Left out at the close, whose quotes cannot be traded. */
    readonly soldAtBid?: Deal;
  };
  /** Only if a scan chose it. It is hedged at the fair delta, and counts in no strategy's score. */
  readonly candidate?: Deal & Pick<Candidate, 'side' | 'reason'>;
}

export function byEntry(a: Trade, b: Trade): number {
  return Date.parse(a.time) - Date.parse(b.time);
}
