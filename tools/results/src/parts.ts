import { type ModelOptions, FORECASTERS, createModel, observe, quoteChain } from '@bellwether/engine';
import { type Coefficients, DEFAULT_COEFFICIENTS } from '@bellwether/forecast';
import { type Trade, rmsRatio } from '@bellwether/research';
import { nyse } from './data.js';
import type { Table } from './table.js';
import { PATHS, type Tested } from './trades.js';

interface Variant extends Pick<ModelOptions, 'forecaster' | 'settings'> {
  readonly name: string;
  readonly coefficients?: Partial<Coefficients>;
  readonly hidesNews?: boolean;
}

const { leverage, jumps } = DEFAULT_COEFFICIENTS;

const VARIANTS: Variant[] = [
  { name: 'Every part' },
  { name: 'No news or Fed days', hidesNews: true, settings: { fedDays: [] } },
  { name: 'Flat trailing variance', forecaster: FORECASTERS.trailing },
  {
    name: 'No skew, jumps or volatility of volatility',
    coefficients: {
      leverage: { fast: { ...leverage.fast, mean: 0 }, slow: { ...leverage.slow, mean: 0 }, gain: 0 },
      jumps: { ...jumps, up: 0, down: 0 },
      volatilityOfVolatility: { lasting: 0, session: 0 },
    },
  },
];

/** Fitting episodes is most of the work, and they barely move a price. */
const EPISODES = 1;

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

/** At the money, on the days when a five-session trade began. */
export function partsTable(stocks: readonly Tested[]): Table {
  const rows = VARIANTS.map((variant) => {
    const resold = stocks.flatMap((stock) => {
      const entries = new Set(stock.fiveSessions.map(({ time }) => time));
      const trades = [...stock.sameDay, ...stock.fiveSessions].filter(
        ({ time, moneyness }) => moneyness === 0 && entries.has(time),
      );
      return resell(stock, trades, variant);
    });
    const errors = [true, false].map((sameDay) =>
      rmsRatio(
        resold.filter((trade) => isSameDay(trade) === sameDay),
        'model',
        'har',
      ).value.toFixed(2),
    );
    return [variant.name, ...errors];
  });
  return { title: 'What each part adds', rows: [['Error / HAR', 'Same day', 'Five sessions'], ...rows] };
}
