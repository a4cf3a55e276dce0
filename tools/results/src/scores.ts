import { type Trade, summarise } from '@bellwether/research';

export const SCORE_COLUMNS = [
  '',
  'Trades',
  'RMS / baseline',
  'Bootstrap',
  'Premium / cost',
  "Baseline's",
  'Within 1, 2 risks',
  'Shortfall',
];

function withInterval(value: number, [low, high]: readonly number[], digits: number): string {
  return `${value.toFixed(digits)} (${low.toFixed(2)} to ${high.toFixed(2)})`;
}

export function scoreRow(name: string, trades: readonly Trade[]): string[] {
  const { strategies, withinOneRisk, withinTwoRisks } = summarise(trades);
  const { model, bootstrap, baseline } = strategies;
  return [
    name,
    String(trades.length),
    withInterval(model.rmsRatio, model.rmsRatioInterval, 3),
    bootstrap.rmsRatio.toFixed(3),
    withInterval(model.premiumOverCost, model.premiumOverCostInterval, 2),
    baseline.premiumOverCost.toFixed(2),
    [withinOneRisk, withinTwoRisks].map((share) => `${(100 * share).toFixed(0)}%`).join(', '),
    (model.expectedShortfall / baseline.expectedShortfall).toFixed(2),
  ];
}
