import { readFileSync } from 'node:fs';
import { impliedVolatility } from '@bellwether/core-math';
import { YEAR_MS, createModel, observe, quoteChain } from '@bellwether/engine';
import { parseExpiry, parseOptionSymbol, readBars, readEvents } from '@bellwether/feed';
import { parse } from 'csv-parse/sync';
import { dataFile, nyse as calendar } from './data.js';
import type { Table } from './table.js';

const CLOSE = Date.parse('2022-07-08T20:00:00Z');
/** What put-call parity implies. The options traded for 15 minutes after the last bar. */
const MARKET_SPOT = 389.02;
const EXPIRIES = ['2022-07-11', '2022-07-13', '2022-07-15'];
const STRIKES = [375, 380, 385, 390, 395, 400];

/** Mid prices by expiry, strike and right, from Cboe's quote table. */
function readMids(file: string): Map<string, number> {
  const rows = parse(readFileSync(file), { relax_column_count: true, skip_empty_lines: true, from: 4 });
  // Each row holds a call and a put: a symbol, and the bid and ask three and four columns on.
  return new Map(
    rows.flatMap((cells) =>
      [1, 12].map((column) => {
        const { expiry, strike, right } = parseOptionSymbol(cells[column]);
        return [
          `${expiry} ${strike} ${right}`,
          (Number(cells[column + 3]) + Number(cells[column + 4])) / 2,
        ] as const;
      }),
    ),
  );
}

/** Our implied volatilities for SPY beside the market's, both from the out-of-the-money option at zero rate. */
export async function smileTable(): Promise<Table> {
  const { bars } = await readBars(dataFile('history/SPY_5m.csv'), {
    calendar,
    timezone: 'America/Los_Angeles',
  });
  const { events } = await readEvents(dataFile('events.csv'), { calendar });
  const model = observe(createModel({ symbol: 'SPY', calendar }), {
    bars: bars.filter(({ time }) => time < CLOSE),
    events,
  });
  const mids = readMids(dataFile('chains/cboe_SPY_2022-07-08_close.csv'));
  const percent = (vol: number | null): string => (vol === null ? '-' : (100 * vol).toFixed(1));

  const rows = EXPIRIES.flatMap((expiry) => {
    const years = (parseExpiry(expiry, calendar) - CLOSE) / YEAR_MS;
    const { quotes } = quoteChain(model, { expiries: [expiry], strikes: STRIKES, rights: ['call'] });
    const market = STRIKES.map((strike) => {
      const right = strike < MARKET_SPOT ? 'put' : 'call';
      const price = mids.get(`${expiry} ${strike} ${right}`);
      return price === undefined
        ? null
        : impliedVolatility({ right, spot: MARKET_SPOT, strike, years, price });
    });
    return [
      [`${expiry}, market`, ...market.map(percent)],
      [`${expiry}, Bellwether`, ...quotes.map(({ impliedVol }) => percent(impliedVol))],
      [`${expiry}, baseline`, ...quotes.map(({ blackScholes }) => percent(blackScholes.vol))],
    ];
  });
  return { title: 'Implied volatility', rows: [['Strike', ...STRIKES.map(String)], ...rows] };
}
