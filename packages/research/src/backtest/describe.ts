import type { Backtest } from './backtest.js';
import { STRATEGIES, type Strategy } from './strategies.js';
import type { Summary } from './summarise.js';

const SCORE_COLUMNS = [
  'strategy',
  'mean error',
  'RMS error',
  'RMS / baseline',
  '95% interval',
  'premium / cost',
  '95% shortfall',
  'turnover',
];

function scoreRows({ strategies }: Summary): string[][] {
  return Object.entries(strategies).map(([strategy, score]) => [
    STRATEGIES[strategy as Strategy],
    ...[score.meanError, score.rmsError, score.rmsRatio].map((value) => value.toFixed(3)),
    score.rmsRatioInterval.map((end) => end.toFixed(2)).join(' to '),
    ...[score.premiumOverCost, score.expectedShortfall].map((value) => value.toFixed(3)),
    score.turnover.toFixed(2),
  ]);
}

function describeTrades({ symbol, sessions, entry, costBps, trades }: Backtest): string {
  const held = sessions === 1 ? "that day's close" : `the last of ${sessions} closes`;
  const costs = costBps > 0 ? `trading costs ${costBps} basis points` : 'trading is free';
  const dates = [trades[0].time, trades[trades.length - 1].expiry]
    .map((time) => time.slice(0, 10))
    .join(' to ');
  return `${symbol}, ${dates}: ${trades.length} at-the-money calls, sold at ${entry} and hedged to ${held}; ${costs}.`;
}

function describeCoverage({ withinOneRisk, withinTwoRisks }: Summary): string {
  const [one, two] = [withinOneRisk, withinTwoRisks].map((share) => `${(100 * share).toFixed(1)}%`);
  return `An error is premium less hedging cost, over the baseline's premium. ${one} of ours fell within one hedgeRisk, and ${two} within two.`;
}

/** A backtest in words and a table, for the terminal and the report alike. */
export function describeBacktest(backtest: Backtest): {
  title: string;
  scores: { columns: string[]; rows: string[][] };
  coverage: string;
} {
  return {
    title: describeTrades(backtest),
    scores: { columns: SCORE_COLUMNS, rows: scoreRows(backtest.summary) },
    coverage: describeCoverage(backtest.summary),
  };
}
