import { type MarketEvent, YEAR_MS } from '@bellwether/market';
import type { Carry } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../episodes/model.js';

/** Those that no bar up to `from` shows, and that the bars up to `until` will. */
export function eventsBetween({ history }: Model, from: number, until: number): MarketEvent[] {
  return history.events.filter(({ time }) => time >= from && time < until);
}

/** The cash dividends to come, per share of today: one that follows a split is paid on each of the new shares. */
export function dividendsAfter(model: Model, from: number): { time: number; amount: number }[] {
  const events = eventsBetween(model, from, Infinity);
  const sharesAt = (until: number): number =>
    events.reduce(
      (shares, { kind, time, value = 1 }) => (kind === 'split' && time <= until ? shares * value : shares),
      1,
    );
  return events.flatMap(({ kind, time, value = 0 }) =>
    kind === 'dividend' && value > 0 ? { time, amount: value * sharesAt(time) } : [],
  );
}

/** The last close before an ex-date, which is the last chance to exercise for its dividend. */
export function eveOf({ calendar }: Model, from: number, exDate: number): number {
  let eve = from;
  for (let { close } = calendar.nextSession(eve); close <= exDate; { close } = calendar.nextSession(close))
    eve = close;
  return eve;
}

/** Whether the session that is running, or has just closed, is the last before an ex-date. */
export function isEve(model: Model, time: number): boolean {
  const next = dividendsAfter(model, time).at(0);
  return next !== undefined && eveOf(model, time, next.time) === model.calendar.nextSession(time - 1).close;
}

export function carryOf(model: Model, fit: Fit): Carry {
  return {
    rate: model.settings.rate,
    yield: model.settings.yield,
    // A bar that ends at the very time of an ex-date, as at midnight in a market that never closes, comes before it.
    dividends: dividendsAfter(model, fit.time).map(({ time, amount }) => ({
      years: (time + 1 - fit.time) / YEAR_MS,
      amount,
    })),
  };
}
