/** Contracts of a listed option, or shares of a stock. Short is negative. */
export interface Position {
  readonly symbol: string;
  readonly quantity: number;
  /** What it was bought or sold for, per share, and so never negative. */
  readonly entryPrice?: number;
}

/** A position that cannot be priced. */
export interface LeftOutPosition extends Position {
  /** A sentence for the user. */
  readonly reason: string;
}
