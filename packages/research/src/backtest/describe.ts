import type { Backtest } from './backtest.js';
import type { Trade } from '../scoring/trade.js';
import { STRATEGIES, type Strategy } from '../scoring/strategies.js';
import { type Score, type Summary, summarise } from '../scoring/summarise.js';

interface Table {
  readonly columns: string[];
  readonly rows: string[][];
}

const RATIO_COLUMNS = ['RMS / baseline', '95% interval', 'premium / cost', '95% interval'];

const span = (ends: readonly number[]): string => ends.map((end) => end.toFixed(2)).join(' to ');

function ratioCells(score: Score): string[] {
  return [
    score.rmsRatio.toFixed(3),
    span(score.rmsRatioInterval),
    score.premiumOverCost.toFixed(3),
    span(score.premiumOverCostInterval),
  ];
}

function scoreTable({ strategies }: Summary): Table {
  return {
    columns: ['strategy', 'mean error', 'RMS error', ...RATIO_COLUMNS, '95% shortfall', 'turnover'],
    rows: Object.entries(strategies).map(([strategy, score]) => [
      STRATEGIES[strategy as Strategy],
      score.meanError.toFixed(3),
      score.rmsError.toFixed(3),
      ...ratioCells(score),
      score.expectedShortfall.toFixed(3),
      score.turnover.toFixed(2),
    ]),
  };
}

function hedgeTable({ strategies }: Summary): Table {
  const rivals = Object.entries(strategies).filter(([name]) => name !== 'plainDelta' && name !== 'unhedged');
  return {
    columns: ['the hedge alone', 'risk / plain delta', '95% interval'],
    rows: rivals.map(([strategy, { hedgeRatio, hedgeRatioInterval }]) => [
      STRATEGIES[strategy as Strategy],
      hedgeRatio.toFixed(3),
      span(hedgeRatioInterval),
    ]),
  };
}

/** Our scores with and without earnings, if trades of both kinds were made. */
function earningsTables(trades: readonly Trade[]): Table[] {
  const groups = [true, false].map((crosses) => ({
    name: crosses ? 'across earnings' : 'the others',
    own: trades.filter(({ events }) => events.includes('earnings') === crosses),
  }));
  if (groups.some(({ own }) => own.length === 0)) return [];
  const rows = groups.map(({ name, own }) => [
    name,
    String(own.length),
    ...ratioCells(summarise(own).strategies.model),
  ]);
  return [{ columns: [STRATEGIES.model, 'trades', ...RATIO_COLUMNS], rows }];
}

function describeOptions({ right, moneyness }: Backtest): string {
  if (moneyness === 0) return `at-the-money ${right}s`;
  const size = Math.abs(moneyness);
  return `${right}s struck ${size} deviation${size === 1 ? '' : 's'} ${moneyness > 0 ? 'above' : 'below'} spot`;
}

function describeTrades(backtest: Backtest, name: string): string {
  const { sessions, entry, costBps, trades } = backtest;
  const held = sessions === 1 ? "that day's close" : `the last of ${sessions} closes`;
  const costs = costBps > 0 ? `trading costs ${costBps} basis points` : 'trading is free';
  const dates = [trades[0].time, trades[trades.length - 1].expiry]
    .map((time) => time.slice(0, 10))
    .join(' to ');
  return `${name}, ${dates}: ${trades.length} ${describeOptions(backtest)}, sold at ${entry} and hedged to ${held}; ${costs}.`;
}

function describeCoverage({ withinOneRisk, withinTwoRisks }: Summary): string {
  const [one, two] = [withinOneRisk, withinTwoRisks].map((share) => `${(100 * share).toFixed(1)}%`);
  return `An error is premium less hedging cost, over the baseline's premium. ${one} of ours fell within one hedgeRisk, and ${two} within two.`;
}

/** A backtest in words and tables, for the terminal and the report alike. */
export function describeBacktest(backtest: Backtest): {
  name: string;
  title: string;
  tables: Table[];
  coverage: string;
} {
  const symbols = new Set(backtest.trades.map(({ symbol }) => symbol));
  const name = symbols.size > 1 ? `${symbols.size} symbols` : backtest.symbol;
  return {
    name,
    title: describeTrades(backtest, name),
    tables: [scoreTable(backtest.summary), hedgeTable(backtest.summary), ...earningsTables(backtest.trades)],
    coverage: describeCoverage(backtest.summary),
  };
}
