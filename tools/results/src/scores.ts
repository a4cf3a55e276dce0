import { type Estimate, type Trade, hedgeRatio, rmsRatio, summarise } from '@bellwether/research';

export function withInterval({ value, interval }: Estimate, digits = 2): string {
  const [low, high] = interval.map((end) => end.toFixed(digits));
  return `${value.toFixed(digits)} (${low}–${high})`;
}

export const SCORE_COLUMNS = ['', 'Trades', 'Error / HAR', 'Premium / cost', 'Within 1, 2 risks'];

export function scoreRow(name: string, trades: readonly Trade[]): string[] {
  const { strategies, withinOneRisk, withinTwoRisks } = summarise(trades);
  const { premiumOverCost: value, premiumOverCostInterval: interval } = strategies.model;
  return [
    name,
    String(trades.length),
    withInterval(rmsRatio(trades, 'model', 'har')),
    withInterval({ value, interval }),
    [withinOneRisk, withinTwoRisks].map((share) => `${(100 * share).toFixed(0)}%`).join(', '),
  ];
}

export function hedgeScore(trades: readonly Trade[], rival: 'plainDelta' | 'har'): string {
  return withInterval(hedgeRatio(trades, 'model', rival), 3);
}
