import { groupBy, mean } from '@bellwether/core-math';
import type { Settings } from '@bellwether/engine';
import {
  BAR_MS,
  type Bar,
  type Diagnostic,
  MINUTE_MS,
  type MarketQuote,
  type MarketQuotes,
  YEAR_MS,
  warning,
} from '@bellwether/market';
import type { QuotedHistory } from './walk-quotes.js';

const MOST_MINUTES = 60;
/** Five-minute bars cannot show a shorter lag. */
const LEAST_MINUTES = 5;
const LEAST_SNAPSHOTS = 3;
/** A lag is believed if it leaves less than this share of the gap. */
const CLOSER = 0.6;
const PAIRS = 3;

const midOf = ({ bid, ask }: MarketQuote): number => (bid + ask) / 2;

/** By put-call parity at the nearest expiry, from the middle of the strikes nearest the money. */
function paritySpot({ time, quotes }: MarketQuotes, carry: number): number | undefined {
  const expiry = quotes.reduce(
    (first, quote) => (quote.expiry > time ? Math.min(first, quote.expiry) : first),
    Infinity,
  );
  const byStrike = groupBy(
    quotes.filter((quote) => quote.expiry === expiry),
    ({ strike }) => strike,
  );
  const forwards = [...byStrike]
    .flatMap(([strike, pair]) => {
      const call = pair.find(({ right }) => right === 'call');
      const put = pair.find(({ right }) => right === 'put');
      return call && put ? { strike, gap: midOf(call) - midOf(put) } : [];
    })
    .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap))
    .slice(0, PAIRS)
    .map(({ strike, gap }) => strike + gap)
    .sort((a, b) => a - b);
  const forward = forwards.at(forwards.length >> 1);
  return forward && forward * Math.exp((-carry * (expiry - time)) / YEAR_MS);
}

/** For each snapshot with an hour of trading behind it, how far its spot lies from the bars' at each minute of lag. */
function gapsOf({ bars, marketQuotes }: QuotedHistory, carry: number): number[][] {
  const byStart = new Map<number, Bar>(bars.map((bar) => [bar.time, bar]));
  const priceAt = (time: number): number => {
    const start = Math.floor(time / BAR_MS) * BAR_MS;
    const bar = byStart.get(start);
    return bar ? bar.open + ((bar.close - bar.open) * (time - start)) / BAR_MS : NaN;
  };
  return marketQuotes
    .map((snapshot) => {
      const spot = paritySpot(snapshot, carry) ?? NaN;
      return Array.from({ length: MOST_MINUTES + 1 }, (_, lag) =>
        Math.abs(Math.log(spot / priceAt(snapshot.time - lag * MINUTE_MS))),
      );
    })
    .filter((gaps) => gaps.every(Number.isFinite));
}

/** Warns if the spot that the quotes imply is the bars' of some time before their stamps, as with most free quotes. */
export function lagWarning(
  histories: readonly QuotedHistory[],
  settings: Pick<Settings, 'rate' | 'yield'>,
): Diagnostic[] {
  const gaps = histories.flatMap((history) => gapsOf(history, settings.rate - settings.yield));
  if (gaps.length < LEAST_SNAPSHOTS) return [];
  const byLag = gaps[0].map((_, lag) => mean(gaps.map((each) => each[lag])));
  const minutes = byLag.indexOf(Math.min(...byLag));
  if (minutes < LEAST_MINUTES || byLag[minutes] > CLOSER * byLag[0]) return [];
  const points = (gap: number): string => (10_000 * gap).toFixed(1);
  const message = `The quotes seem about ${minutes} minutes older than their stamps: the spot that they imply lies ${points(byLag[minutes])} basis points from the bars' of then, and ${points(byLag[0])} from those at the stamps. The model has seen later bars than the market, which flatters it. Add this to any delay that was given.`;
  return [warning('quotes-lag', message, { remedies: [{ option: 'quoteDelay', value: String(minutes) }] })];
}
