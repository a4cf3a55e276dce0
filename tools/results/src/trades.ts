import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '@bellwether/core-math';
import { BAR_MS, type Bar } from '@bellwether/market';
import { type PlannedTrade, type Trade, planTrades, runTrades } from '@bellwether/research';
import { type Stock, nyse } from './data.js';

/** A quarter of the default, which saves time and adds a little noise to each hedge. */
export const PATHS = 1000;

export const AT_THE_MONEY = { right: 'call', moneyness: 0 } as const;
export const PUT_BELOW = { right: 'put', moneyness: -1 } as const;
export const CALL_ABOVE = { right: 'call', moneyness: 1 } as const;

/** A large gap is over this many times the root mean square of so many nights before it. */
const LARGE_GAP = 4;
const USUAL_NIGHTS = 20;

/** The ends of the first bars that followed a large gap. */
function afterLargeGaps(bars: readonly Bar[]): Set<number> {
  const nights = bars.flatMap(({ time, close }, at) =>
    at > 0 && nyse.nextSession(time).open === time
      ? { end: time + BAR_MS, square: Math.log(close / bars[at - 1].close) ** 2 }
      : [],
  );
  const usual = (at: number): number => mean(nights.slice(at - USUAL_NIGHTS, at).map(({ square }) => square));
  return new Set(
    nights
      .filter(({ square }, at) => at >= USUAL_NIGHTS && square > LARGE_GAP ** 2 * usual(at))
      .map(({ end }) => end),
  );
}

export type TradeSet = 'sameDay' | 'fiveSessions' | 'afterGaps';

function planTestPart({ bars }: Stock): Record<TradeSet, PlannedTrade[]> {
  const atHalfPastTen = (sessions: number): PlannedTrade[] =>
    [AT_THE_MONEY, PUT_BELOW, CALL_ABOVE].flatMap((option) =>
      planTrades(bars, nyse, { ...option, sessions, entry: '10:30' }),
    );
  const gaps = afterLargeGaps(bars);
  const atOpens = planTrades(bars, nyse, { ...AT_THE_MONEY, sessions: 1, entry: '09:35' });
  return {
    sameDay: atHalfPastTen(1),
    fiveSessions: atHalfPastTen(5),
    afterGaps: atOpens.filter(({ time }) => gaps.has(time)),
  };
}

export type Tested = Stock & Record<TradeSet, readonly Trade[]>;

async function runTestPart(stock: Stock): Promise<Record<TradeSet, Trade[]>> {
  const plan = planTestPart(stock);
  const options = { symbol: stock.symbol, calendar: nyse, settings: { paths: PATHS } };
  const trades = await runTrades(options, stock, Object.values(plan).flat());
  const among = (planned: readonly PlannedTrade[]): Trade[] => {
    const lives = new Set(planned.map(({ time, expiry }) => `${time} ${expiry}`));
    return trades
      .filter(({ time, expiry }) => lives.has(`${Date.parse(time)} ${Date.parse(expiry)}`))
      .map((trade) => ({ ...trade, hedges: [] }));
  };
  return {
    sameDay: among(plan.sameDay),
    fiveSessions: among(plan.fiveSessions),
    afterGaps: among(plan.afterGaps),
  };
}

/** The test part's trades. They take a quarter of an hour, so each stock's are kept in `folder` and read back if there. */
export async function testAll(stocks: readonly Stock[], folder: string): Promise<Tested[]> {
  mkdirSync(folder, { recursive: true });
  const tested: Tested[] = [];
  for (const stock of stocks) {
    const file = join(folder, `${stock.years}-${stock.symbol}.json`);
    if (!existsSync(file)) {
      console.error(`${stock.symbol}, ${stock.years}`);
      writeFileSync(file, JSON.stringify(await runTestPart(stock)));
    }
    tested.push({ ...stock, ...(JSON.parse(readFileSync(file, 'utf8')) as Record<TradeSet, Trade[]>) });
  }
  return tested;
}
