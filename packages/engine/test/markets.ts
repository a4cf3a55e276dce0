import { demoBars } from '@bellwether/feed';
import { BAR_MS, createCalendar } from '@bellwether/market';
import { createModel, observe } from '../src/index.js';

export const nyse = createCalendar('nyse');

/** Small enough to keep tests quick. */
export const LIGHT = { paths: 400, episodes: 3 };

/** The demo market's bars between two ISO times. */
export function demo(from, to, calendar = nyse) {
  const bars = [];
  for (const bar of demoBars({ symbol: 'TEST', calendar, from: Date.parse(from) })) {
    if (bar.time + BAR_MS > Date.parse(to)) return bars;
    bars.push(bar);
  }
}

export function modelOf(bars, settings = LIGHT, calendar = nyse) {
  return observe(createModel({ symbol: 'TEST', calendar, settings }), bars);
}

export function scaled(bars, factor) {
  return bars.map((bar) => ({
    ...bar,
    open: bar.open * factor,
    high: bar.high * factor,
    low: bar.low * factor,
    close: bar.close * factor,
  }));
}

/** Every number in a value, however deep. */
export function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return value !== null && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}
