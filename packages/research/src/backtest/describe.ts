import type { Backtest } from './backtest.js';
import type { Trade } from '../scoring/trade.js';
import { STRATEGIES, type Strategy } from '../scoring/strategies.js';
import { type Score, type Summary, summarise } from '../scoring/summarise.js';

export interface Table {
  readonly columns: string[];
  readonly rows: string[][];
}

export interface Description {
  readonly name: string;
  readonly title: string;
  readonly tables: Table[];
  /** What to read below the tables. */
  readonly coverage: string;
}

const RATIO_COLUMNS = ['RMS / baseline', '95% interval', 'premium / cost', '95% interval'];

const span = (ends: readonly number[]): string => ends.map((end) => end.toFixed(2)).join(' to ');

/** Resampling a day or two gives no spread, which must not pass for certainty. */
export function withInterval(value: number, ends: readonly number[], digits: number): string {
  return ends[1] - ends[0] > 1e-9 ? `${value.toFixed(digits)} (${span(ends)})` : value.toFixed(digits);
}

export function nameOf({ symbol, trades }: Pick<Backtest, 'symbol' | 'trades'>): string {
  const symbols = new Set(trades.map((trade) => trade.symbol));
  return symbols.size > 1 ? `${symbols.size} symbols` : symbol;
}

export function datesOf(trades: readonly Trade[]): string {
  const last = trades.reduce((latest, { expiry }) => (expiry > latest ? expiry : latest), '');
  return `${trades[0].time.slice(0, 10)} to ${last.slice(0, 10)}`;
}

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
  return `${name}, ${datesOf(trades)}: ${trades.length} ${describeOptions(backtest)}, sold at ${entry} and hedged to ${held}; ${costs}.`;
}

function describeCoverage({ withinOneRisk, withinTwoRisks }: Summary): string {
  const [one, two] = [withinOneRisk, withinTwoRisks].map((share) => `${(100 * share).toFixed(1)}%`);
  return `An error is premium less hedging cost, over the baseline's premium. ${one} of ours fell within one hedgeRisk, and ${two} within two.`;
}

/** A backtest in words and tables, for the terminal and the report alike. */
export function describeBacktest(backtest: Backtest): Description {
  const name = nameOf(backtest);
  return {
    name,
    title: describeTrades(backtest, name),
    tables: [scoreTable(backtest.summary), hedgeTable(backtest.summary), ...earningsTables(backtest.trades)],
    coverage: describeCoverage(backtest.summary),
  };
}
