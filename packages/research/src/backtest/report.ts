import { type Figure, type Series, renderPage } from '../report/index.js';
import type { Backtest } from './backtest.js';
import { describeBacktest } from './describe.js';
import type { Trade } from '../scoring/trade.js';
import { STRATEGIES, type Strategy } from '../scoring/strategies.js';
import { errorOf, unitOf } from '../scoring/ratios.js';
import type { Summary } from '../scoring/summarise.js';

const COLOURS: Partial<Record<Strategy, Series['colour']>> = {
  baseline: 'orange',
  bootstrap: 'green',
  model: 'blue',
};

const timesOf = (trades: readonly Trade[]): number[] => trades.map(({ time }) => Date.parse(time));

function compare(
  kind: 'line' | 'points' | 'bars',
  points: (strategy: Strategy) => { x: number[]; y: number[] },
): Series[] {
  return (Object.keys(COLOURS) as Strategy[]).map((strategy) => ({
    kind,
    label: STRATEGIES[strategy],
    colour: COLOURS[strategy],
    ...points(strategy),
  }));
}

function squaredErrors(trades: readonly Trade[]): Figure {
  return {
    title: 'Squared errors, added up: lower is better',
    xLabel: 'entry',
    yLabel: 'sum of squared errors',
    xIsTime: true,
    series: compare('line', (strategy) => {
      let sum = 0;
      return { x: timesOf(trades), y: trades.map((trade) => (sum += errorOf(trade, strategy) ** 2)) };
    }),
  };
}

function sortedErrors(trades: readonly Trade[]): Figure {
  return {
    title: 'Errors from worst loss to best gain: flatter is better',
    xLabel: 'percentile',
    yLabel: 'error',
    series: compare('line', (strategy) => ({
      x: trades.map((_, rank) => (100 * (rank + 0.5)) / trades.length),
      y: trades.map((trade) => errorOf(trade, strategy)).sort((a, b) => a - b),
    })),
  };
}

function ratios({ strategies }: Summary): Figure {
  const hedged = Object.entries(strategies).filter(([strategy]) => strategy !== 'unhedged');
  const x = hedged.map((_, index) => index);
  return {
    title: 'RMS error over the baseline’s, with a 95% interval',
    xLabel: '',
    yLabel: 'ratio',
    xTicks: hedged.map(([strategy], at) => ({ at, label: strategy })),
    series: [
      { kind: 'bars', opacity: 0.5, x, y: hedged.map(([, { rmsRatio }]) => rmsRatio) },
      ...hedged.map(([, { rmsRatioInterval }], at): Series => ({
        kind: 'band',
        colour: 'black',
        opacity: 0.8,
        x: [at - 0.01, at + 0.01],
        low: [rmsRatioInterval[0], rmsRatioInterval[0]],
        high: [rmsRatioInterval[1], rmsRatioInterval[1]],
      })),
    ],
  };
}

function riskBands(trades: readonly Trade[]): Figure {
  const x = timesOf(trades);
  const risks = trades.map((trade) => trade.hedgeRisk / unitOf(trade));
  const band = (width: number, label: string): Series => ({
    kind: 'band',
    label,
    colour: 'blue',
    opacity: 0.3 / width,
    x,
    low: risks.map((risk) => -width * risk),
    high: risks.map((risk) => width * risk),
  });
  return {
    title: 'Our errors against the risk quoted at entry',
    xLabel: 'entry',
    yLabel: 'error',
    xIsTime: true,
    series: [
      band(2, 'two hedgeRisk'),
      band(1, 'one hedgeRisk'),
      {
        kind: 'points',
        label: 'error',
        colour: 'black',
        x,
        y: trades.map((trade) => errorOf(trade, 'model')),
      },
    ],
  };
}

function premiumsAgainstCosts(trades: readonly Trade[]): Figure {
  const percent = (strategy: 'model' | 'baseline', field: 'premium' | 'hedgingCost'): number[] =>
    trades.map(({ outcomes, spot }) => (100 * outcomes[strategy][field]) / spot);
  const premiums = [...percent('model', 'premium'), ...percent('baseline', 'premium')];
  const range = [Math.min(...premiums), Math.max(...premiums)];
  return {
    title: 'What hedging cost against what was charged',
    xLabel: 'premium, % of spot',
    yLabel: 'hedging cost, % of spot',
    series: [
      { kind: 'line', label: 'break-even', colour: 'grey', x: range, y: range },
      ...(['baseline', 'model'] as const).map((strategy): Series => ({
        kind: 'points',
        label: STRATEGIES[strategy],
        colour: COLOURS[strategy],
        opacity: 0.7,
        x: percent(strategy, 'premium'),
        y: percent(strategy, 'hedgingCost'),
      })),
    ],
  };
}

export function renderBacktest(backtest: Backtest): string {
  const { summary, trades } = backtest;
  const { name, title, tables, coverage } = describeBacktest(backtest);
  const ablation =
    'The ablation keeps our volatility forecast but resamples returns, with no network and no hidden state. Its gap to Bellwether is what imitation adds.';
  return renderPage({
    title: `Backtest of ${name}`,
    subtitle: title,
    sections: [
      {
        heading: 'Against the rivals',
        blocks: [
          ...tables,
          ablation,
          { figures: [ratios(summary)], across: 1 },
          { figures: [squaredErrors(trades), sortedErrors(trades)] },
        ],
      },
      {
        heading: 'Price and risk as quoted',
        blocks: [coverage, { figures: [premiumsAgainstCosts(trades), riskBands(trades)] }],
      },
    ],
  });
}
