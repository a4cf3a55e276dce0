import type { MarketEvent } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';
import type { Outcome } from './settle.js';
import type { ByStrategy } from './strategies.js';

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
  /** The stock held from each bar's end to the next, from the entry on. */
  readonly hedges: readonly number[];
  readonly outcomes: ByStrategy<Outcome>;
}

export function byEntry(a: Trade, b: Trade): number {
  return Date.parse(a.time) - Date.parse(b.time);
}
