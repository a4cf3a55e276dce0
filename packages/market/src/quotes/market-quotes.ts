/** The market's best bid and ask for one contract, in money per share. */
export interface MarketQuote {
  /** Epoch milliseconds. */
  readonly expiry: number;
  readonly strike: number;
  readonly right: 'call' | 'put';
  readonly bid: number;
  readonly ask: number;
  /** The contract's listed root, where it is known. SPX and SPXW share a chain, and settle differently. */
  readonly root?: string;
}

/** One snapshot of an underlying's options. */
export interface MarketQuotes {
  readonly symbol?: string;
  /** When the quotes were seen, in epoch milliseconds. */
  readonly time: number;
  readonly quotes: readonly MarketQuote[];
  /** Left out: the real market's, as they stood at `time`. */
  readonly quality?: 'delayed' | 'indicative' | 'synthetic';
}

export type SymbolMarketQuotes = MarketQuotes & { readonly symbol: string };
