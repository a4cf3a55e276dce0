import { type ModelOptions, settingsSchema, toOutlooks } from '@bellwether/engine';
import { BAR_MS, type Bar, type MarketEvent, isSameSymbol } from '@bellwether/market';
import {
  type Observable,
  concatMap,
  connect,
  distinctUntilChanged,
  filter,
  firstValueFrom,
  from,
  merge,
  takeWhile,
  toArray,
} from 'rxjs';
import { isRestruck } from '../scoring/outcomes.js';
import { type Trade, byEntry } from '../scoring/trade.js';
import { type Warm, decisions, whenWarm } from './decisions.js';
import type { PlannedTrade } from './plan-trades.js';
import { settleTrade } from './settle-trade.js';

/** The bars at whose ends a trade is open come one by one, and those in between together. */
function inBatches(bars: readonly Bar[], trades: readonly PlannedTrade[]): Bar[][] {
  const batches: Bar[][] = [[]];
  for (const bar of bars) {
    const end = bar.time + BAR_MS;
    batches[batches.length - 1].push(bar);
    if (trades.some(({ time, expiry }) => time <= end && end < expiry)) batches.push([]);
  }
  return batches.slice(0, -1);
}

/**
 * Runs the symbol's pipeline through the trades, which share its paths where they overlap. It is never shown a bar
 * that has not ended.
 */
export async function runTrades(
  options: ModelOptions,
  { bars, events: given = [] }: { readonly bars: readonly Bar[]; readonly events?: readonly MarketEvent[] },
  planned: readonly PlannedTrade[],
  cost = 0,
): Promise<Trade[]> {
  const { symbol } = options;
  const events = given.filter((event) => isSameSymbol(event.symbol ?? symbol, symbol));
  const conditions = { symbol, settings: settingsSchema.parse(options.settings ?? {}), events, cost };
  const trades = planned.filter(({ time, expiry }) => !isRestruck(conditions, time, expiry));
  const closes = new Map(bars.map(({ time, close }) => [time + BAR_MS, close]));
  const settled = (trade: PlannedTrade, outlooks: Observable<Warm>): Observable<Trade> =>
    outlooks.pipe(
      takeWhile(({ fit }) => fit.time < trade.expiry),
      filter(({ fit }) => fit.time >= trade.time),
      decisions(trade),
      toArray(),
      concatMap((states) => settleTrade(states, closes.get(trade.expiry) ?? NaN, trade, conditions)),
    );

  const done = await firstValueFrom(
    from([{ events }, ...inBatches(bars, trades)]).pipe(
      toOutlooks(options),
      whenWarm(),
      distinctUntilChanged((a, b) => a.fit.time === b.fit.time),
      connect((outlooks) => merge(...trades.map((trade) => settled(trade, outlooks)))),
      toArray(),
    ),
  );
  return done.sort(byEntry);
}
