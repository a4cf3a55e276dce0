/** A price of the underlying between two bars. */
export interface Tick {
  readonly symbol: string;
  /** Epoch milliseconds. */
  readonly time: number;
  readonly price: number;
}
