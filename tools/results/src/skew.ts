import { mean } from '@bellwether/core-math';
import { type Model, createModel, observe, quoteChain } from '@bellwether/engine';
import { YEAR_MS, formatTime, parseTime } from '@bellwether/market';
import { nyse, readStocks } from './data.js';
import type { Table } from './table.js';

const SYMBOLS = ['SPY', 'XLE', 'GDX', 'MSFT'];
const DATES = ['03', '04', '05', '06', '07', '10', '11', '12', '13', '14'].map((day) => `2025-11-${day}`);
const SESSIONS = [1, 2, 5, 10];
/** A tenth of a normal lies beyond this many deviations. */
const WING = 1.28;

/** Implied volatility below spot less that above, over that at the money. */
function skewOf(model: Model, time: number, sessions: number): number {
  let expiry = time;
  for (let held = 0; held < sessions; held++) expiry = nyse.nextSession(expiry).close;
  const volAt = (logStrike: number): number =>
    quoteChain(model, {
      expiries: [formatTime(expiry)],
      strikes: [(model.fit?.spot ?? NaN) * Math.exp(logStrike)],
      rights: [logStrike < 0 ? 'put' : 'call'],
    }).quotes[0].impliedVol ?? NaN;
  const wing = WING * volAt(0) * Math.sqrt((expiry - time) / YEAR_MS);
  return (volAt(-wing) - volAt(wing)) / volAt(0);
}

export async function skewTable(): Promise<Table> {
  const stocks = (await readStocks(SYMBOLS)).filter(({ years }) => years === '2025');
  const rows = stocks.map(({ symbol, bars, events }) => {
    let model = observe(createModel({ symbol, calendar: nyse }), { events });
    const skews = DATES.map((date) => {
      const until = parseTime(`${date}T10:30`, nyse);
      model = observe(
        model,
        bars.filter(({ time }) => time >= (model.time ?? 0) && time < until),
      );
      return SESSIONS.map((sessions) => skewOf(model, until, sessions));
    });
    const cells = SESSIONS.map((_, at) => {
      const own = skews.map((each) => each[at]);
      const [centre, low, high] = [mean(own), Math.min(...own), Math.max(...own)].map((value) =>
        value.toFixed(2),
      );
      return `${centre} (${low} to ${high})`;
    });
    return [symbol, ...cells];
  });
  return { title: 'Skew', rows: [['Sessions', ...SESSIONS.map(String)], ...rows] };
}
