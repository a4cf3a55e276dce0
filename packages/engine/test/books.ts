import { createRandom } from '@bellwether/core-math';
import { BAR_MS, formatOptionSymbol, parseOptionSymbol, parseTime } from '@bellwether/market';
import { lognormalBars } from '@bellwether/testing';
import { of } from 'rxjs';
import { toOutlooks, toQuotes } from '../src/index.js';
import { nyse, scaled } from './markets.js';

/** A New York time in February 2026, such as '13T16:00'. */
export const feb = (text) => parseTime(`2026-02-${text}`, nyse);

/** From Monday the 2nd to Friday the 20th. The 16th is a holiday. */
export const BARS = lognormalBars({
  calendar: nyse,
  from: '2026-02-02',
  sessions: 14,
  deviation: 0.002,
  gapDeviation: 0.008,
});

const until = (bars, time) => bars.filter((bar) => bar.time + BAR_MS <= time);

/** The bars, scaled so that they close at `price` at `time`. */
export const through = (time, price, bars = BARS) => scaled(bars, price / until(bars, time).at(-1).close);

/** The bars, with those from `time` on scaled. */
export const jumping = (bars, time, factor) =>
  bars.map((bar) => (bar.time < time ? bar : scaled([bar], factor)[0]));

function last(observable) {
  let value;
  observable.subscribe((each) => (value = each));
  return value;
}

export function outlookAt(time, { symbol = 'XYZ', calendar = nyse, bars = BARS, settings, ...inputs } = {}) {
  const options = { symbol, calendar, settings: { paths: 400, episodes: 1, ...settings } };
  return last(of({ bars: until(bars, time), ...inputs }).pipe(toOutlooks(options)));
}

export function option(quantity, right, strike, day, root = 'XYZ') {
  return { symbol: formatOptionSymbol({ root, expiry: `2026-02-${day}`, strike, right }), quantity };
}

export const quoteOf = (outlook, { symbol }) =>
  last(of(outlook).pipe(toQuotes({ contracts: [parseOptionSymbol(symbol)] }))).quotes[0];

/** Bars whose log returns are `beta` times those of `market`, plus noise of this deviation for each bar. */
export function following(market, beta, noise, seed) {
  const random = createRandom(seed);
  let own = 0;
  return market.map((bar) => {
    const at = (price) => 100 * (price / 100) ** beta * Math.exp(own);
    const open = at(bar.open);
    own += noise * random.normal();
    const close = at(bar.close);
    const high = Math.max(open, close, at(bar.high));
    return { ...bar, open, close, high, low: Math.min(open, close, at(bar.low)) };
  });
}

export const codesOf = ({ diagnostics }, symbol) =>
  diagnostics.filter((each) => symbol === undefined || each.symbol === symbol).map(({ code }) => code);
