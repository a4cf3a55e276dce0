import { type Quote, priceBars } from '@bellwether/engine';
import { readMarketQuotes } from '@bellwether/readers';
import { firstValueFrom, of } from 'rxjs';
import { dataFile, nyse as calendar, readStocks } from './data.js';
import type { Table } from './table.js';

const EXPIRIES = ['2022-07-11', '2022-07-13', '2022-07-15'];
const STRIKES = [375, 380, 385, 390, 395, 400];

const VOLATILITIES: Record<string, (quote: Quote) => number | null | undefined> = {
  market: ({ market }) => market?.impliedVol,
  Bellwether: ({ impliedVol }) => impliedVol,
  baseline: ({ blackScholes }) => blackScholes.vol,
};

/** Our implied volatilities for SPY beside the market's, each from the option that is out of the money. */
export async function smileTable(): Promise<Table> {
  const [{ bars, events }] = (await readStocks(['SPY'])).filter(({ years }) => years === '2022-23');
  const { snapshots } = await readMarketQuotes(dataFile('chains/cboe_SPY_2022-07-08_close.csv'), {
    calendar,
  });
  const inputs = {
    bars: bars.filter(({ time }) => time < snapshots[0].time),
    events,
    marketQuotes: snapshots,
  };
  const { spot, quotes } = await firstValueFrom(
    of(inputs).pipe(priceBars({ symbol: 'SPY', calendar }, { expiries: EXPIRIES, strikes: STRIKES })),
  );
  const outside = quotes.filter(({ right, strike }) => (right === 'call') === strike >= (spot ?? 0));
  const rows = EXPIRIES.flatMap((date) =>
    Object.entries(VOLATILITIES).map(([whose, volOf]) => [
      `${date}, ${whose}`,
      ...outside
        .filter(({ expiry }) => expiry.startsWith(date))
        .map(volOf)
        .map((vol) => (vol ? (100 * vol).toFixed(1) : '-')),
    ]),
  );
  return { title: 'Implied volatility', rows: [['Strike', ...STRIKES.map(String)], ...rows] };
}
