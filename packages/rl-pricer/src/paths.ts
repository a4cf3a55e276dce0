/** Simulated prices of one stock. Every path starts at the spot. */
export interface Paths {
  readonly count: number;
  /** Years from now at each step, rising from 0. Steps may differ in length. */
  readonly years: Float64Array;
  /** Step by step: path `p` at step `t` is `prices[t * count + p]`. */
  readonly prices: Float64Array;
}
