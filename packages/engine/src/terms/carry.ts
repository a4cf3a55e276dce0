import { type MarketEvent, YEAR_MS } from '@bellwether/market';
import type { Carry } from '@bellwether/rl-pricer';
import type { Underlying } from './underlying.js';

/** Those that no bar up to `from` shows, and that the bars up to `until` will. */
export function eventsBetween(
  { history }: Pick<Underlying, 'history'>,
  from: number,
  until: number,
): MarketEvent[] {
  return history.events.filter(({ time }) => time >= from && time < until);
}

/** Whether a split or a special dividend changes what a listed strike means between two times. */
export function isRestruckBetween(underlying: Underlying, from: number, until: number): boolean {
  return eventsBetween(underlying, from, until).some(
    ({ kind }) => kind === 'split' || kind === 'special-dividend',
  );
}

/**
 * The cash dividends to come, per share of today: one that follows a split is paid on each of the new shares. Special
 * ones lower the strikes as much as the stock, so they are no part of an option's carry.
 */
export function dividendsAfter(
  underlying: Underlying,
  from: number,
  wanted: 'dividend' | 'special-dividend' = 'dividend',
): { time: number; amount: number }[] {
  const events = eventsBetween(underlying, from, Infinity);
  const sharesAt = (until: number): number =>
    events.reduce(
      (shares, { kind, time, value = 1 }) => (kind === 'split' && time <= until ? shares * value : shares),
      1,
    );
  return events.flatMap(({ kind, time, value = 0 }) =>
    kind === wanted && value > 0 ? { time, amount: value * sharesAt(time) } : [],
  );
}

/** The last close before an ex-date, which is the last chance to exercise for its dividend. */
export function eveOf({ calendar }: Underlying, from: number, exDate: number): number {
  let eve = from;
  for (let { close } = calendar.nextSession(eve); close <= exDate; { close } = calendar.nextSession(close))
    eve = close;
  return eve;
}

/** Whether the session that is running, or has just closed, is the last before an ex-date. */
export function isEve(underlying: Underlying, time: number): boolean {
  const next = dividendsAfter(underlying, time).at(0);
  return (
    next !== undefined &&
    eveOf(underlying, time, next.time) === underlying.calendar.nextSession(time - 1).close
  );
}

export function carryOf(underlying: Underlying, from: number): Carry {
  return {
    rate: underlying.settings.rate,
    yield: underlying.settings.yield,
    // A bar that ends at the very time of an ex-date, as at midnight in a market that never closes, comes before it.
    dividends: dividendsAfter(underlying, from).map(({ time, amount }) => ({
      years: (time + 1 - from) / YEAR_MS,
      amount,
    })),
  };
}
