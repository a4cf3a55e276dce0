import type { EventKind } from '@bellwether/market';
import type * as wire from '@bellwether/protocol';
import type { Exercise, Right } from '@bellwether/rl-pricer';
import type { Diagnosed, Result } from './result.js';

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
export type Quote = Result<wire.Quote, { exercise: Exercise; deltaError: number }>;

/** An event still to come, with the value that was used. */
export type ChainEvent = Result<NonNullable<wire.Chain['events']>[number], { kind: EventKind }>;

type WireComparison = NonNullable<wire.Chain['comparisons']>[number];

/** The market's view of an expiry, or ours. */
export type ExpiryView = Result<WireComparison['market'], { forward: number }>;

/** Where an expiry's edge comes from. */
export type Comparison = Result<WireComparison, { market: ExpiryView; model: ExpiryView }>;

export type Status = wire.Status;

/** A symbol's quotes at one moment. */
export type Chain = Result<
  wire.Chain,
  Diagnosed & {
    spotTime: string | null;
    quotes: readonly Quote[];
    events?: readonly ChainEvent[];
    comparisons?: readonly Comparison[];
  }
>;
