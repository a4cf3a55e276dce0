import { blackScholes } from '@bellwether/core-math';
import {
  type Calendar,
  type RawQuote,
  type Session,
  type SymbolMarketQuotes,
  BAR_MS,
  Weekday,
  dayOfDate,
  usableQuotes,
  weekdayOf,
} from '@bellwether/market';
import type { DemoStep } from './session-bars.js';

/** Sellers charge a little more than the volatility that they expect. */
const VOL_PREMIUM = 1.05;
/** ρ and η of the smile. It is free of arbitrage while η²(1 + |ρ|) ≤ 4 and the deviations are of an ordinary size. */
const CORRELATION = -0.4;
const CURVATURE = 0.35;
/** Half the spread, as a share of the at-the-money price. */
const HALF_SPREAD = 0.015;
const DAILIES = 3;
const SESSIONS_LISTED = 15;
const DEVIATIONS_LISTED = 4;

/** Total variance at a log strike, from that at the money: Gatheral and Jacquier's SSVI, with φ = η / √θ. */
function smile(logStrike: number, atTheMoney: number): number {
  const x = (CURVATURE * logStrike) / Math.sqrt(atTheMoney);
  return (
    (atTheMoney / 2) * (1 + CORRELATION * x + Math.hypot(x + CORRELATION, Math.sqrt(1 - CORRELATION ** 2)))
  );
}

/** The round number at or below a size: 1, 2.5 or 5 times a power of ten. */
function roundBelow(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([5, 2.5].find((multiple) => multiple * decade <= size) ?? 1);
}

function quoteExpiry(expiry: number, variance: number, spot: number, spacing: number): RawQuote[] {
  const reach = Math.exp(DEVIATIONS_LISTED * Math.sqrt(variance));
  const lowest = Math.ceil(spot / reach / spacing);
  const halfSpread = HALF_SPREAD * 0.4 * spot * Math.sqrt(variance);
  return Array.from({ length: Math.floor((spot * reach) / spacing) - lowest + 1 }).flatMap((_, i) => {
    const strike = Number(((lowest + i) * spacing).toPrecision(12));
    const vol = Math.sqrt(smile(Math.log(strike / spot), variance));
    return (['call', 'put'] as const).map((right) => {
      const { price } = blackScholes({ right, spot, strike, years: 1, vol });
      const bid = Math.floor(100 * (price - halfSpread)) / 100;
      const ask = Math.ceil(100 * (price + halfSpread)) / 100;
      return { expiry, strike, right, bid, ask };
    });
  });
}

/**
 * Synthetic quotes at a bar's end, for the next three closes and the Fridays of the next three weeks or so. This
 * market knows the day's true volatility and expects it to last. It pays no interest, and sees no burst coming.
 */
export function demoQuotes(
  symbol: string,
  { bar, day, varianceLeft }: DemoStep,
  calendar: Calendar,
): SymbolMarketQuotes {
  const time = bar.time + BAR_MS;
  const dayVariance = day.deviation ** 2 + day.nightDeviation ** 2;
  const spacing = roundBelow((Math.exp(day.logOpen) * Math.sqrt(dayVariance)) / 2);
  const sessions: Session[] = [calendar.nextSession(time)];
  while (sessions.length < SESSIONS_LISTED)
    sessions.push(calendar.nextSession(sessions[sessions.length - 1].close));

  const quotes = sessions.flatMap(({ date, close }, i) => {
    if (i >= DAILIES && weekdayOf(dayOfDate(date)) !== Weekday.Friday) return [];
    const variance = (varianceLeft > 0 ? varianceLeft : dayVariance) + i * dayVariance;
    return quoteExpiry(close, VOL_PREMIUM ** 2 * variance, bar.close, spacing);
  });
  return { symbol, time, quotes: usableQuotes(quotes, time, calendar.market).quotes, quality: 'synthetic' };
}
