import type { MarketEvent, MarketQuotes } from '@bellwether/market';
import type { EarlyExercise, Exercise, Right } from '@bellwether/rl-pricer';

export interface Contract {
  readonly expiry: string;
  readonly strike: number;
  readonly right: Right;
  /** Left out: the request's, or else the listed style of `root`, or else European. */
  readonly exercise?: Exercise;
  /** The root of its listed symbol, as `parseOptionSymbol` gives it. The contract then takes its listed terms. */
  readonly root?: string;
}

/** Which contracts to quote: every expiry with every strike and right. */
export interface ChainRequest {
  /** Dates (that day's close) or ISO times. Left out: the nearest few. */
  readonly expiries?: readonly string[];
  /** Left out: a ladder around spot, or the listed ones near it if there are market quotes. */
  readonly strikes?: readonly number[];
  /** Left out: both. */
  readonly rights?: readonly Right[];
  /** Single contracts. They replace the grid, unless `expiries` or `strikes` is given too. */
  readonly contracts?: readonly Contract[];
  /** Left out: European, but for contracts with a listed style. */
  readonly exercise?: Exercise;
}

/** One contract's numbers. Money is per share. */
export interface Quote {
  readonly expiry: string;
  readonly strike: number;
  readonly right: Right;
  readonly exercise: Exercise;
  /** Expected cost of the learned hedge. */
  readonly price: number;
  /** Monte Carlo error of `price`. It says nothing of the model's own error. */
  readonly standardError: number;
  /** Standard deviation of what the hedge leaves over, to expiry or exercise. */
  readonly hedgeRisk: number;
  readonly bid: number;
  readonly ask: number;
  readonly delta: number;
  /** Monte Carlo error of `delta`. */
  readonly deltaError: number;
  readonly gamma: number;
  /** Change in price by the same time next session, or by expiry if sooner, at a spot unchanged but for dividends. */
  readonly theta: number;
  /** Black-Scholes vega at `impliedVol`, per volatility point. */
  readonly vega: number | null;
  readonly impliedVol: number | null;
  /** The baseline, for comparison. */
  readonly blackScholes: { readonly price: number; readonly delta: number; readonly vol: number };
  /** Only if American. */
  readonly earlyExercise?: EarlyExercise;
  /** Only with market impact: its cost, which is part of `price` only if its fixed point converged. */
  readonly impact?: { readonly cost: number; readonly converged: boolean };
  /** Only with market quotes, like `mark` and `edge`: this contract's as last seen, or null if it was not quoted. */
  readonly market?: {
    readonly time: string;
    readonly bid: number;
    readonly ask: number;
    readonly impliedVol: number | null;
  } | null;
  /** What the market would charge now for the contract in its listed style. Null where its quotes say too little. */
  readonly mark?: number | null;
  /** `price` less `mark`, both European and at the market's forward. A disagreement, which may be our error. */
  readonly edge?: number | null;
  /** What a user should know of this quote, if anything. The chain's `warnings` repeat it. */
  readonly warning?: string;
}

/** An event still to come, with the value that was used. */
export interface ChainEvent extends Omit<MarketEvent, 'time'> {
  readonly time: string;
}

/** One view of an expiry. */
export interface Side {
  readonly forward: number;
  /** At the forward. */
  readonly impliedVol: number | null;
  /** Implied volatility 1.28 deviations below the forward, less that as far above, over that at the forward. */
  readonly skew: number | null;
  /** The deviation of the log move on the earnings and news before expiry. Null if none is known. */
  readonly eventMove: number | null;
}

/** Where an expiry's edge comes from. */
export interface Comparison {
  readonly expiry: string;
  readonly quotedAt: string;
  readonly market: Side;
  readonly model: Side;
}

export type Status = 'live' | 'warming' | 'stale' | 'closed';

export interface Chain {
  readonly symbol: string;
  /** The end of the newest bar behind the quotes. Like `spot`, it is null before the first bar. */
  readonly time: string | null;
  readonly spot: number | null;
  /** When `spot` was seen: at `time`, or later if it is a tick's. */
  readonly spotTime: string | null;
  readonly status: Status;
  /** By expiry, then strike, then call before put. Empty while warming. */
  readonly quotes: readonly Quote[];
  /** Those before the last expiry, by time. Left out while warming. */
  readonly events?: readonly ChainEvent[];
  /** Only with market quotes: one for each expiry that has marks. */
  readonly comparisons?: readonly Comparison[];
  /** Left out if the market's quotes are real, and were current when seen. */
  readonly marketQuality?: MarketQuotes['quality'];
  /** What a user should know before acting on these quotes. Left out if there is nothing. */
  readonly warnings?: readonly string[];
}
