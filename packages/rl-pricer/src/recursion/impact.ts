/** The price move that our own hedging causes: κ f(F) S, where F = (next hedge − hedge) Θ S. */
export interface MarketImpact {
  /** κ: how much of the response our trades cause. */
  readonly strength: number;
  /** Θ: the shares that the options cover. */
  readonly shares: number;
  /** f: the price change, as a fraction, that follows a signed money flow. Its value at 0 is subtracted. */
  readonly response: (flow: number) => number;
  /** The lowest and highest flow that `response` was learned from. It is held flat beyond them. */
  readonly flowRange: readonly [number, number];
}

/** Impact as a fraction of the price, from the hedge's change (shares per share) and the price. */
export type Push = (trade: number, price: number) => number;

/** Samples on each side of 0. The response is wanted millions of times, and may be a neural network. */
const SAMPLES = 256;

export function pushOf({ strength, shares, response, flowRange }: MarketImpact): Push {
  const atRest = response(0);
  const [selling, buying] = [Math.min(flowRange[0], 0), Math.max(flowRange[1], 0)].map((end) => ({
    samplesPerFlow: end === 0 ? 0 : SAMPLES / end,
    pushes: Float64Array.from(
      { length: SAMPLES + 1 },
      (_, i) => strength * (response((end * i) / SAMPLES) - atRest),
    ),
  }));
  return (trade, price) => {
    const flow = trade * shares * price;
    const { samplesPerFlow, pushes } = flow < 0 ? selling : buying;
    const position = flow * samplesPerFlow;
    if (position >= SAMPLES) return pushes[SAMPLES];
    const below = Math.floor(position);
    return pushes[below] + (position - below) * (pushes[below + 1] - pushes[below]);
  };
}
