import { groupBy, mean } from '@bellwether/core-math';
import { type Figure, type Series, renderPage } from '../report/index.js';
import { realisedEdge, statedEdge } from '../scoring/against-market.js';
import { errorOf, unitOf } from '../scoring/ratios.js';
import { dayOf } from '../scoring/resample.js';
import { STRATEGIES, type Strategy } from '../scoring/strategies.js';
import type { Deal, Trade } from '../scoring/trade.js';
import type { QuotedBacktest } from './backtest-quotes.js';
import { describeQuotedBacktest } from './describe-quotes.js';

const COLOURS = { fair: 'blue', marketLessPremium: 'orange', model: 'green' } as const;
const EDGE_BINS = 8;

/** A measure of each day's trades, added up through the days. */
function runningSum(trades: readonly Trade[], ofDay: (own: Trade[]) => number): { x: number[]; y: number[] } {
  const days = [...groupBy(trades, dayOf)];
  let sum = 0;
  return { x: days.map(([day]) => Date.parse(day)), y: days.map(([, own]) => (sum += ofDay(own))) };
}

function errorsSaved(trades: readonly Trade[]): Figure {
  const saved = (strategy: Strategy) => (own: Trade[]) =>
    own.reduce((sum, trade) => sum + errorOf(trade, 'market') ** 2 - errorOf(trade, strategy) ** 2, 0);
  return {
    title: 'Squared error saved on the market’s, added up: higher is better',
    xLabel: 'entry',
    yLabel: 'sum of squared errors',
    xIsTime: true,
    series: (Object.keys(COLOURS) as (keyof typeof COLOURS)[]).map((strategy) => ({
      kind: 'line',
      label: STRATEGIES[strategy],
      colour: COLOURS[strategy],
      ...runningSum(trades, saved(strategy)),
    })),
  };
}

function edgesComeTrue(trades: readonly Trade[]): Figure {
  const binned = (['fair', 'model'] as const).map((strategy) => {
    const ranked = [
      ...trades.toSorted((a, b) => statedEdge(a, strategy) - statedEdge(b, strategy)).entries(),
    ];
    const bins = [...groupBy(ranked, ([rank]) => Math.floor((rank * EDGE_BINS) / ranked.length)).values()];
    const means = (edge: typeof statedEdge): number[] =>
      bins.map((bin) => mean(bin.map(([, trade]) => edge(trade, strategy))));
    return {
      kind: 'points',
      label: STRATEGIES[strategy],
      colour: COLOURS[strategy],
      x: means(statedEdge),
      y: means(realisedEdge),
    } as const;
  });
  const stated = binned.flatMap(({ x }) => x);
  const range = [Math.min(...stated), Math.max(...stated)];
  return {
    title: 'Edge as stated and as it came, in eighths of the trades',
    xLabel: 'premium less mid',
    yLabel: 'hedging cost less mid',
    series: [{ kind: 'line', label: 'all came true', colour: 'grey', x: range, y: range }, ...binned],
  };
}

function earnings({ trades, candidates }: QuotedBacktest): Figure {
  const line = (
    label: string,
    all: readonly Trade[],
    dealOf: (trade: Trade) => Deal | undefined,
  ): Series[] => {
    const dealt = all.filter(dealOf);
    const ofDay = (own: Trade[]): number =>
      mean(own.map((trade) => (dealOf(trade)?.earned ?? 0) / unitOf(trade)));
    return dealt.length > 0 ? [{ kind: 'line', label, ...runningSum(dealt, ofDay) }] : [];
  };
  return {
    title: 'Each day’s mean earnings after costs, added up',
    xLabel: 'entry',
    yLabel: 'prices at the money',
    xIsTime: true,
    series: [
      ...line('a scan’s candidates', candidates, ({ candidate }) => candidate),
      ...line('selling everything', trades, ({ market }) => market?.soldAtBid),
    ],
  };
}

export function renderQuotedBacktest(backtest: QuotedBacktest): string {
  const { trades, warnings } = backtest;
  const { name, title, tables, coverage } = describeQuotedBacktest(backtest);
  const [strategies, edges, earned] = tables;
  const deals = [earnings(backtest)].filter(({ series }) => series.length > 0);
  return renderPage({
    title: `Backtest of ${name} against the market`,
    subtitle: title,
    sections: [
      {
        heading: 'Against the market',
        blocks: [...warnings, strategies, coverage, { figures: [errorsSaved(trades)], across: 1 }],
      },
      {
        heading: 'How much of the edge came true',
        blocks: [edges, { figures: [edgesComeTrue(trades)], across: 1 }],
      },
      { heading: 'What could have been earned', blocks: [earned, { figures: deals, across: 1 }] },
    ],
  });
}
