/** A bar of the newest session, with what the model made of it. */
export interface BarView {
  readonly time: string;
  readonly open: number;
  readonly high: number;
  readonly low: number;
  readonly close: number;
  readonly volume: number;
  /** Signed money flow (the paper's d). */
  readonly decision: number;
  /** Decision and price change as the network sees them, with the time of day divided out. Null on the opening bar. */
  readonly scaled: { readonly decision: number; readonly change: number } | null;
  /** Filtered probability of the hidden state with the more bullish decisions, under the newest fit. */
  readonly bullish: number | null;
}

export interface FitView {
  readonly converged: boolean;
  readonly iterations: number;
}

/** The model's state, as plain JSON. */
export interface ModelView {
  readonly symbol: string;
  readonly time: string | null;
  /** The market's IANA zone. */
  readonly zone: string;
  readonly bars: readonly BarView[];
  /** The newest session's network: its predictive distribution across the scaled decisions seen. */
  readonly response: readonly {
    readonly decision: number;
    readonly mean: number;
    readonly deviation: number;
  }[];
  /** Null until the newest session has enough bars to fit. */
  readonly fits: { readonly network: FitView; readonly imitation: FitView } | null;
  /** Closed episodes in use, and how many of them have both fits converged. */
  readonly episodes: { readonly count: number; readonly converged: number };
  /** The 5th, 25th, 50th, 75th and 95th percentiles of the simulated price, step by step. */
  readonly fan: readonly { readonly time: string; readonly percentiles: readonly number[] }[];
  /** Things that a user should know, such as thin history or a suspected split. */
  readonly warnings: readonly string[];
}
