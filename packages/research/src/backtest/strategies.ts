export const STRATEGIES = {
  model: 'Bellwether',
  modelWithoutBand: 'Bellwether, no band',
  bootstrap: 'Bootstrap ablation',
  baseline: 'Black-Scholes baseline',
  whalleyWilmott: 'Baseline, Whalley-Wilmott band',
  unhedged: 'No hedge',
} as const;

export type Strategy = keyof typeof STRATEGIES;

type OnlyWithCosts = 'modelWithoutBand' | 'whalleyWilmott';

/** With a cost of trading, `model` and `bootstrap` hedge within a band, and two more strategies join. */
export type ByStrategy<Value> = Record<Exclude<Strategy, OnlyWithCosts>, Value> &
  Partial<Record<OnlyWithCosts, Value>>;
