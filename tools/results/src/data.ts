import { join } from 'node:path';
import { type Bar, type MarketEvent, createCalendar } from '@bellwether/market';
import { readBars, readEvents, readHistories } from '@bellwether/readers';

export const nyse = createCalendar('nyse');

/** The split, which was fixed before the fit. The training part ends before `trainsUntil`. */
const SAMPLES = [
  {
    years: '2025',
    folder: 'history-2025',
    timezone: 'America/New_York',
    trainsUntil: '2025-10-01',
    training: `ADBE BA C COIN CRM DASH GOOG HAL INTC LULU MRNA MSFT NFLX OXY PLTR RTX SLB TGT WMT
      SMH UDOW XLF XLK XLU XLV`.split(/\s+/),
    // A few of the symbols that the fit never saw, since each session takes most of a second.
    test: ['AVGO', 'CAT', 'CVX', 'GE', 'HOOD', 'SPY'],
  },
  {
    years: '2022-23',
    folder: 'history',
    timezone: 'America/Los_Angeles',
    trainsUntil: '2023-01-01',
    training: ['AAPL', 'BA', 'NVDA', 'SPY'],
    test: ['MSFT', 'QQQ'],
  },
];

/** One symbol's bars in one sample. */
export interface Stock {
  readonly years: string;
  readonly symbol: string;
  readonly bars: readonly Bar[];
  readonly events: readonly MarketEvent[];
}

export function dataFile(name: string): string {
  const data = process.env.BELLWETHER_DATA;
  if (!data)
    throw new Error('Set BELLWETHER_DATA to the folder of market data that docs/development.md describes.');
  return join(data, name);
}

async function readPart(part: 'training' | 'test'): Promise<Stock[]> {
  const { events } = await readEvents(dataFile('events.csv'), { calendar: nyse });
  const stocks: Stock[] = [];
  for (const sample of SAMPLES) {
    const { years, folder, timezone } = sample;
    const until = part === 'training' ? Date.parse(sample.trainsUntil) : Infinity;
    for (const symbol of sample[part]) {
      const { bars } = await readBars(dataFile(join(folder, `${symbol}_5m.csv`)), {
        calendar: nyse,
        timezone,
      });
      stocks.push({ years, symbol, bars: bars.filter(({ time }) => time < until), events });
    }
  }
  return stocks;
}

/** Books need many symbols at once, so they take all those of 2025 that are not in the training part. */
export async function readUntrained(): Promise<Stock[]> {
  const [{ years, folder, timezone, training }] = SAMPLES;
  const { events } = await readEvents(dataFile('events.csv'), { calendar: nyse });
  const { histories } = await readHistories([dataFile(folder)], { calendar: nyse, timezone });
  return histories
    .filter(({ symbol }) => !training.includes(symbol))
    .map(({ symbol, bars }) => ({ years, symbol, bars, events }));
}

export const readTrainingPart = (): Promise<Stock[]> => readPart('training');
export const readTestPart = (): Promise<Stock[]> => readPart('test');
