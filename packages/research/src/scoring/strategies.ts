export const STRATEGIES = {
  fair: 'Fair view',
  market: "Market's mid",
  marketLessPremium: 'Market less its premium',
  model: 'Bellwether',
  modelWithoutBand: 'Bellwether, no band',
  plainDelta: 'Bellwether, plain delta',
  bootstrap: 'Bootstrap ablation',
  baseline: 'Black-Scholes baseline',
  whalleyWilmott: 'Baseline, Whalley-Wilmott band',
  seasonal: 'Black-Scholes, time of day',
  har: 'Black-Scholes, HAR forecast',
  unhedged: 'No hedge',
} as const;

export type Strategy = keyof typeof STRATEGIES;

type OnlyWithCosts = 'modelWithoutBand' | 'whalleyWilmott';
type OnlyWithQuotes = 'fair' | 'market' | 'marketLessPremium';
/** No chain holds the ablation's numbers. */
type Sometimes = OnlyWithCosts | OnlyWithQuotes | 'bootstrap';

/** With a cost of trading, all hedge within a band but `baseline`, and two more strategies join. */
export type ByStrategy<Value> = Record<Exclude<Strategy, Sometimes>, Value> &
  Partial<Record<Sometimes, Value>>;
