import { type ModelOptions, FORECASTERS, createModel, observe, quoteChain } from '@bellwether/engine';
import { type Coefficients, DEFAULT_COEFFICIENTS } from '@bellwether/forecast';
import { type Trade, summarise } from '@bellwether/research';
import { nyse } from './data.js';
import type { Table } from './table.js';
import { PATHS, type Tested } from './trades.js';

interface Variant extends Pick<ModelOptions, 'forecaster' | 'settings'> {
  readonly name: string;
  readonly coefficients?: Partial<Coefficients>;
  readonly hidesNews?: boolean;
}

const { variance, leverage, jumps } = DEFAULT_COEFFICIENTS;
const zeros = variance.gap.map(() => 0);

const VARIANTS: Variant[] = [
  { name: 'Every part' },
  { name: 'No news or Fed days', hidesNews: true, settings: { fedDays: [] } },
  { name: 'Flat trailing variance', forecaster: FORECASTERS.trailing },
  {
    name: 'No response to the open',
    coefficients: { variance: { ...variance, gap: zeros, opening: zeros } },
  },
  { name: 'One leverage effect for all', coefficients: { leverage: { ...leverage, gain: 0 } } },
  {
    name: 'No jumps or volatility of volatility',
    coefficients: { jumps: { ...jumps, up: 0, down: 0 }, volatilityOfVolatility: { lasting: 0, session: 0 } },
  },
];

/** Fitting episodes is most of the work, and they barely move a price. */
const EPISODES = 2;

/** The same trades, hedged as before, but sold at a variant's price. */
function resell({ symbol, bars, events }: Tested, trades: readonly Trade[], variant: Variant): Trade[] {
  const start = createModel({
    symbol,
    calendar: nyse,
    settings: { paths: PATHS, episodes: EPISODES, ...variant.settings },
    forecaster: variant.forecaster,
    coefficients: { ...DEFAULT_COEFFICIENTS, ...variant.coefficients },
  });
  let model = observe(start, {
    events: events.filter(({ kind }) => !variant.hidesNews || kind === 'dividend'),
  });
  return trades
    .toSorted((a, b) => a.time.localeCompare(b.time))
    .map((trade) => {
      const { time, expiry, strike, right, outcomes } = trade;
      const from = model.time ?? 0;
      const until = Date.parse(time);
      if (from < until)
        model = observe(
          model,
          bars.filter((bar) => bar.time >= from && bar.time < until),
        );
      const [{ price }] = quoteChain(model, {
        expiries: [expiry],
        strikes: [strike],
        rights: [right],
      }).quotes;
      return { ...trade, outcomes: { ...outcomes, model: { ...outcomes.model, premium: price } } };
    });
}

const isSameDay = ({ time, expiry }: Trade): boolean => time.slice(0, 10) === expiry.slice(0, 10);

/** On the days when a five-session trade began, and after large gaps. */
export function partsTable(stocks: readonly Tested[]): Table {
  const rows = VARIANTS.map((variant) => {
    const resold = stocks.map((stock) => {
      const entries = new Set(stock.fiveSessions.map(({ time }) => time));
      const sameDay = stock.sameDay.filter(({ time }) => entries.has(time));
      const gaps = new Set(stock.afterGaps.map(({ time }) => time));
      const trades = resell(stock, [...sameDay, ...stock.fiveSessions, ...stock.afterGaps], variant);
      return trades.map((trade) => ({ trade, afterGap: gaps.has(trade.time) }));
    });
    const error = (trades: readonly Trade[]): string =>
      summarise(trades).strategies.model.rmsRatio.toFixed(3);
    const [ordinary, afterGaps] = [false, true].map((wanted) =>
      resold.flat().flatMap(({ trade, afterGap }) => (afterGap === wanted ? trade : [])),
    );
    const cells = [true, false].flatMap((atTheMoney) =>
      [true, false].map((sameDay) =>
        error(
          ordinary.filter((trade) => (trade.moneyness === 0) === atTheMoney && isSameDay(trade) === sameDay),
        ),
      ),
    );
    return [variant.name, ...cells, error(afterGaps)];
  });
  const header = ['', 'Same day', 'Five sessions', 'Wings, same day', 'Wings, five sessions', 'After a gap'];
  return { title: 'What each part adds', rows: [header, ...rows] };
}
