import type { Right } from '@bellwether/rl-pricer';

/** Which contracts to quote: every expiry with every strike and right. */
export interface ChainRequest {
  /** Dates (that day's close) or ISO times. Left out: the nearest few. */
  readonly expiries?: readonly string[];
  /** Left out: a ladder around spot. */
  readonly strikes?: readonly number[];
  /** Left out: both. */
  readonly rights?: readonly Right[];
  /** Single contracts. They replace the grid, unless `expiries` or `strikes` is given too. */
  readonly contracts?: readonly { expiry: string; strike: number; right: Right }[];
}

/** One contract's numbers. Money is per share. */
export interface Quote {
  readonly expiry: string;
  readonly strike: number;
  readonly right: Right;
  /** Expected cost of the learned hedge. */
  readonly price: number;
  /** Monte Carlo error of `price`. It says nothing of the model's own error. */
  readonly standardError: number;
  /** Standard deviation of what the hedge leaves over, to expiry. */
  readonly hedgeRisk: number;
  readonly bid: number;
  readonly ask: number;
  readonly delta: number;
  readonly gamma: number;
  /** Change in price by the same time next session, or by expiry if sooner, at an unchanged spot. */
  readonly theta: number;
  /** Black-Scholes vega at `impliedVol`, per volatility point. */
  readonly vega: number | null;
  readonly impliedVol: number | null;
  /** The baseline, for comparison. */
  readonly blackScholes: { readonly price: number; readonly delta: number; readonly vol: number };
  /** Only with market impact: its cost, which is part of `price` only if its fixed point converged. */
  readonly impact?: { readonly cost: number; readonly converged: boolean };
}

export type Status = 'live' | 'warming' | 'stale' | 'closed';

export interface Chain {
  readonly symbol: string;
  /** The end of the newest bar behind the quotes. Like `spot`, it is null before the first bar. */
  readonly time: string | null;
  readonly spot: number | null;
  readonly status: Status;
  /** By expiry, then strike, then call before put. Empty while warming. */
  readonly quotes: readonly Quote[];
  /** What a user should know before acting on these quotes. Left out if there is nothing. */
  readonly warnings?: readonly string[];
}
