import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Bar, type MarketEvent, createCalendar } from '@bellwether/market';
import { readBars, readEvents } from '@bellwether/readers';

export const nyse = createCalendar('nyse');

/** The split, which was fixed before the fit. The training part is these symbols, up to these dates. */
const SAMPLES = [
  {
    years: '2025',
    folder: 'history-2025',
    timezone: 'America/New_York',
    testFrom: '2025-10-01',
    training: `ADBE BA C COIN CRM DASH GOOG HAL INTC LULU MRNA MSFT NFLX OXY PLTR RTX SLB TGT WMT
      SMH UDOW XLF XLK XLU XLV`.split(/\s+/),
  },
  {
    years: '2022-23',
    folder: 'history',
    timezone: 'America/Los_Angeles',
    testFrom: '2023-01-01',
    training: ['AAPL', 'BA', 'NVDA', 'SPY'],
  },
];

/** One symbol's bars in one sample. */
export interface Stock {
  readonly years: string;
  readonly symbol: string;
  readonly bars: readonly Bar[];
  readonly events: readonly MarketEvent[];
  /** Whether its bars before `laterFrom` are in the training part. All else is the test part. */
  readonly trains: boolean;
  readonly laterFrom: string;
}

export function dataFile(name: string): string {
  const data = process.env.BELLWETHER_DATA;
  if (!data)
    throw new Error('Set BELLWETHER_DATA to the folder of market data that docs/development.md describes.');
  return join(data, name);
}

export async function readStocks(only?: readonly string[]): Promise<Stock[]> {
  const { events } = await readEvents(dataFile('events.csv'), { calendar: nyse });
  const stocks: Stock[] = [];
  for (const { years, folder, timezone, testFrom, training } of SAMPLES) {
    for (const file of readdirSync(dataFile(folder)).filter((name) => name.endsWith('_5m.csv'))) {
      const [symbol] = file.split('_');
      if (only && !only.includes(symbol)) continue;
      const { bars } = await readBars(dataFile(join(folder, file)), { calendar: nyse, timezone });
      stocks.push({ years, symbol, bars, events, trains: training.includes(symbol), laterFrom: testFrom });
    }
  }
  return stocks;
}
