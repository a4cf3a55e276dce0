/** The length of a bar. */
export const BAR_MS = 300_000;

/** Five minutes of trading. A bar is named by its start and is known from its end. */
export interface Bar {
  /** The start, in epoch milliseconds. */
  readonly time: number;
  readonly open: number;
  readonly high: number;
  readonly low: number;
  readonly close: number;
  readonly volume: number;
}

/** A bar from a source that carries several symbols. */
export interface SymbolBar extends Bar {
  readonly symbol: string;
}

/** One symbol's bars, oldest first. */
export interface SymbolHistory {
  readonly symbol: string;
  readonly bars: Bar[];
}
