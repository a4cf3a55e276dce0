import { type Model, createModel, observe } from '@bellwether/engine';
import { demoBars } from '@bellwether/feed';
import { type Bar, BAR_MS, createCalendar } from '@bellwether/market';
import type { Option, Paths } from '@bellwether/rl-pricer';
import { equalSteps, lognormalPaths } from '@bellwether/testing';

export const STEPS = 462;
export const DAYS = 6;
export const VOL = 0.3;

/** From 10:00 on a Monday there are 462 bars to the next Monday's close. */
export const NOW = Date.parse('2026-02-02T15:00:00Z');
export const EXPIRY = '2026-02-09T21:00:00Z';

export function givenPaths(count: number): Paths {
  return lognormalPaths({ count, years: equalSteps(STEPS, DAYS / 365), vol: VOL });
}

/** Calls at different strikes: a put would share its call's work. */
export function calls(count: number, spot = 100): Option[] {
  return Array.from({ length: count }, (_, index) => ({
    right: 'call',
    strike: spot * (1 + 0.002 * (index - (count >> 1))),
  }));
}

/** A model of the demo market one bar before `time`, and that bar. */
export function beforeBar({ paths = 4000, historyDays = 36, time = NOW } = {}): { model: Model; bar: Bar } {
  const calendar = createCalendar('nyse');
  const history: Bar[] = [];
  const bars = demoBars({ symbol: 'DEMO', calendar, from: NOW - historyDays * 86_400_000 });
  for (;;) {
    const bar = bars.next().value;
    if (bar.time + BAR_MS === time)
      return { model: observe(createModel({ symbol: 'DEMO', calendar, settings: { paths } }), history), bar };
    history.push(bar);
  }
}
