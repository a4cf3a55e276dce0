import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blackScholes } from '@bellwether/core-math';
import { demoBars } from '@bellwether/feed';
import { type Bar, BAR_MS, createCalendar, formatTime } from '@bellwether/market';
import type { PostedMarketQuotes, PostedTicks } from '@bellwether/protocol';
import { scratchFolder } from './scratch.js';
import type { Scope } from './child.js';

export const calendar = createCalendar('nyse');
export const SESSION_BARS = 78;

/** Monday 6 January 2025, before the open. No session closes early from then until July. */
const START = Date.UTC(2025, 0, 6);

/** The first bars of a symbol in the synthetic market. */
export function syntheticBars(symbol: string, count: number): Bar[] {
  const bars = demoBars({ symbol, calendar, from: START });
  return Array.from({ length: count }, () => bars.next().value);
}

/** The date of the `sessions`th close after a bar's start: 1 is that of its own session. */
export function closeAfter(bar: Bar, sessions: number): string {
  let session = calendar.nextSession(bar.time);
  for (let count = 1; count < sessions; count++) session = calendar.nextSession(session.close);
  return session.date;
}

/** Strikes from 10% below a bar's close to 10% above. */
export function strikesAround({ close }: Bar, count: number): number[] {
  return Array.from({ length: count }, (_, index) =>
    Number((close * (0.9 + (0.2 * index) / count)).toFixed(4)),
  );
}

/** The call and the put at each strike, where the log price has one deviation to expiry. */
export function flatPrices(
  spot: number,
  strikes: readonly number[],
  deviation: number,
): { strike: number; right: 'call' | 'put'; price: number }[] {
  return strikes.flatMap((strike) =>
    (['call', 'put'] as const).map((right) => ({
      strike,
      right,
      price: blackScholes({ right, spot, strike, years: 1, vol: deviation }).price,
    })),
  );
}

/** The body of a post of synthetic option quotes, seen at a bar's end: five strikes at a flat volatility. */
export function quotesAfter(symbol: string, bar: Bar, expiry: string): PostedMarketQuotes {
  const time = bar.time + BAR_MS;
  const strikes = [-2, -1, 0, 1, 2].map((step) => Number((bar.close * (1 + step / 100)).toPrecision(3)));
  const quotes = flatPrices(bar.close, strikes, 0.03).map(({ strike, right, price }) => ({
    expiry,
    strike,
    right,
    bid: 0.98 * price,
    ask: 1.02 * price,
  }));
  return { symbol, time: formatTime(time), quotes };
}

/** The body of a post of one tick, some milliseconds after a bar's end. */
export function tickAfter(symbol: string, bar: Bar, ms: number, price: number): PostedTicks {
  return { symbol, ticks: [{ time: new Date(bar.time + BAR_MS + ms).toISOString(), price }] };
}

export function writeBarFile(scope: Scope, bars: readonly Bar[]): string {
  const path = join(scratchFolder(scope), 'bars.csv');
  const rows = bars.map((bar) =>
    [formatTime(bar.time), bar.open, bar.high, bar.low, bar.close, bar.volume].join(),
  );
  writeFileSync(path, ['time,open,high,low,close,volume', ...rows, ''].join('\n'));
  return path;
}
