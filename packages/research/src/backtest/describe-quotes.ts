import { plural } from '@bellwether/market';
import type { AgainstMarket, Earnings, Edge, Group } from '../scoring/against-market.js';
import { STRATEGIES, type Strategy } from '../scoring/strategies.js';
import type { Summary } from '../scoring/summarise.js';
import type { QuotedBacktest } from './backtest-quotes.js';
import { type Description, type Table, datesOf, nameOf, withInterval } from './describe.js';

const NOTES = [
  "An error is premium less hedging cost, in units of the market's price at the money. Brackets hold 95% intervals from resampling days.",
  "The fair view's edge is given as stated and as realised, on average. A slope of 1 means that differences in edge came true in full.",
  'Earnings are for each trade, in the same units, after the spread, the fee and the cost of hedging.',
  'Quotes from the close count for errors and edges, and never for earnings.',
];

function strategyTable({ strategies }: Summary): Table {
  return {
    columns: [
      'strategy',
      'mean error',
      'RMS error',
      'error / market',
      'hedge alone / market',
      'premium / cost',
    ],
    rows: Object.entries(strategies).flatMap(
      ([strategy, { meanError, rmsError, premiumOverCost, overMarket }]) =>
        overMarket
          ? [
              [
                STRATEGIES[strategy as Strategy],
                meanError.toFixed(3),
                rmsError.toFixed(3),
                withInterval(overMarket.rmsRatio, overMarket.rmsRatioInterval, 3),
                withInterval(overMarket.hedgeRatio, overMarket.hedgeRatioInterval, 3),
                premiumOverCost.toFixed(2),
              ],
            ]
          : [],
    ),
  };
}

type Row = AgainstMarket &
  Pick<Group, 'name' | 'trades'> & { readonly overMarket: Partial<Group['overMarket']> };

function rowsOf({ trades, strategies, edge, earned, groups = [] }: Summary): Row[] {
  const overMarket = {
    fair: strategies.fair?.overMarket,
    marketLessPremium: strategies.marketLessPremium?.overMarket,
  };
  return edge && earned ? [{ name: 'all', trades, edge, earned, overMarket }, ...groups] : [];
}

function edgeTable(rows: readonly Row[]): Table {
  const slope = (edge: Edge): string => withInterval(edge.slope, edge.slopeInterval, 2);
  return {
    columns: [
      '',
      'trades',
      'fair error',
      'less premium',
      'fair hedge',
      'stated',
      'realised',
      'slope',
      "model's slope",
    ],
    rows: rows.map(({ name, trades, overMarket: { fair, marketLessPremium }, edge }) => [
      name,
      String(trades),
      ...[fair?.rmsRatio, marketLessPremium?.rmsRatio, fair?.hedgeRatio].map(
        (ratio) => ratio?.toFixed(3) ?? '-',
      ),
      edge.fair.meanStated.toFixed(2),
      edge.fair.meanRealised.toFixed(2),
      slope(edge.fair),
      slope(edge.model),
    ]),
  };
}

function earnedTable(rows: readonly Row[]): Table {
  const earned = (each: Earnings | null): string =>
    each ? withInterval(each.earned, each.earnedInterval, 2) : '-';
  return {
    columns: ['after costs', 'candidates', 'stated', 'earned', 'selling all', 'earned'],
    rows: rows.map(({ name, earned: { scan, sellingEverything } }) => [
      name,
      String(scan?.trades ?? 0),
      scan?.stated.toFixed(2) ?? '-',
      earned(scan),
      String(sellingEverything?.trades ?? 0),
      earned(sellingEverything),
    ]),
  };
}

/** A backtest on market quotes in words and tables, for the terminal and the report alike. */
export function describeQuotedBacktest(backtest: QuotedBacktest): Description {
  const { summary, trades, right = 'option', costBps } = backtest;
  const name = nameOf(backtest);
  const costs = costBps > 0 ? `trading costs ${costBps} basis points` : 'errors are before costs';
  const rows = rowsOf(summary);
  return {
    name,
    title: `${name}, ${datesOf(trades)}: ${plural(trades.length, `listed ${right}`)} sold on ${plural(summary.days, 'day')} and hedged each quarter hour to expiry; ${costs}.`,
    tables: [strategyTable(summary), edgeTable(rows), earnedTable(rows)],
    coverage: NOTES.join('\n'),
  };
}
