import { Readable } from 'node:stream';
import { vanillaValue } from '@bellwether/core-math';
import {
  type Chain,
  type ChainRequest,
  type Inputs,
  type Outlook,
  toOutlooks,
  toQuotes,
} from '@bellwether/engine';
import { demoBars } from '@bellwether/feed';
import {
  type Bar,
  BAR_MS,
  YEAR_MS,
  createCalendar,
  formatOptionSymbol,
  formatTime,
} from '@bellwether/market';
import { readMarketQuotes } from '@bellwether/readers';
import { Subject, of } from 'rxjs';
import { type Timing, timingOf } from './timing.js';
import { NOW } from './work.js';

const RATE = 0.04;
const calendar = createCalendar('nyse');

/** A pipeline at `NOW`, and a way to add to it. */
export function running(
  symbol = 'DEMO',
  episodes?: number,
): { spot: number; feed: (inputs: Inputs) => Outlook } {
  const bars: Bar[] = [];
  for (const bar of demoBars({ symbol, calendar, from: NOW - 36 * 86_400_000 })) {
    if (bar.time + BAR_MS > NOW) break;
    bars.push(bar);
  }
  const inputs = new Subject<Inputs>();
  let newest: Outlook;
  inputs
    .pipe(toOutlooks({ symbol, calendar, settings: { rate: RATE, episodes } }))
    .subscribe((outlook) => (newest = outlook));
  inputs.next({ bars });
  return { spot: bars[bars.length - 1].close, feed: (more) => (inputs.next(more), newest) };
}

export function closes(count: number, from = NOW): { date: string; close: number }[] {
  const session = calendar.nextSession(from);
  return count > 0 ? [session, ...closes(count - 1, session.close)] : [];
}

/** American options at 40 expiries and 125 strikes, with a skew and a spread of two cents or 1%. */
function chainFile(spot: number): string {
  const rows = closes(40).flatMap(({ date, close }) => {
    const years = (close - NOW) / YEAR_MS;
    return Array.from({ length: 125 }, (_, step) => (step - 62) / 31).flatMap((deviations) =>
      (['call', 'put'] as const).map((right) => {
        const strike = Number((spot * Math.exp(deviations * 0.4 * Math.sqrt(years))).toFixed(2));
        const option = {
          right,
          strike,
          spot,
          years,
          rate: RATE,
          exercise: 'american',
          cashDividends: [],
        } as const;
        const { price } = vanillaValue(option, 0.4 * (1 - 0.1 * deviations + 0.04 * deviations ** 2));
        const sides = [-1, 1].map((side) =>
          Math.max(price + side * Math.max(0.01, 0.005 * price), 0.01).toFixed(2),
        );
        return [
          formatTime(NOW),
          formatOptionSymbol({ root: 'DEMO', expiry: date, strike, right }),
          ...sides,
        ].join();
      }),
    );
  });
  return ['time,contract,bid,ask', ...rows].join('\n');
}

/** From a file's bytes to a mark at every expiry. The paths are already learned, as they are between bars. */
export async function marketQuotes(): Promise<Timing & { quotes: number; expiries: number }> {
  const { spot, feed } = running();
  const file = Buffer.from(chainFile(spot));
  const request: ChainRequest = { expiries: closes(40).map(({ date }) => date), strikes: [spot] };
  const timesMs: number[] = [];
  let quotes = 0;
  let expiries = 0;
  for (let run = 0; run < 11; run++) {
    const started = performance.now();
    const { snapshots } = await readMarketQuotes(Readable.from([file]), { calendar });
    of(feed({ marketQuotes: snapshots }))
      .pipe(toQuotes(request))
      .subscribe(({ comparisons = [] }: Chain) => (expiries = comparisons.length));
    timesMs.push(performance.now() - started);
    quotes = snapshots[0].quotes.length;
  }
  return { ...timingOf(timesMs.slice(2)), quotes, expiries };
}
