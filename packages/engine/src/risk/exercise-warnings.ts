import { memoise } from '@bellwether/core-math';
import { endOf } from '@bellwether/forecast';
import { BAR_MS, type Diagnostic, formatTime, warning } from '@bellwether/market';
import { type LearnedExpiry, payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { dividendsAfter, eveOf, eventsBetween, isEve } from '../terms/carry.js';
import type { OptionHolding } from './holdings.js';
import type { Leg } from './legs.js';
import { type Settlement, amount } from './settlement.js';

/** Holders may decide until 17:30, and the official close is not a bar's. Both add about this share of a night's variance. */
const AFTER_HOURS = 1 / 16;
const ROUNDING_ERROR = 1e-9;

/** An expiry at another time and spot. All of its strikes share what is learned there. */
type LearnedAt = (time: number, price: number, expiry: number) => LearnedExpiry;

/** Whether a price is within one deviation of the strike, of all that can still move it before holders decide. */
function isPinned(outlook: ReadyOutlook, { option }: OptionHolding, price: number): boolean {
  const { model, scenarios } = outlook;
  const { expiry, strike } = option;
  const now = presentOf(outlook).time;
  const night = scenarios.variance(expiry, model.calendar.nextSession(expiry).open + BAR_MS);
  const left = now < expiry ? scenarios.variance(now, expiry) : 0;
  return Math.log(price / strike) ** 2 <= left + AFTER_HOURS * night;
}

function sideOf({ shares, option }: OptionHolding): string {
  return `${shares > 0 === (option.right === 'call') ? 'buy' : 'sell'} ${amount(shares)} shares`;
}

function pinRisk(holding: OptionHolding, price: number, when: 'expires today' | 'has expired'): Diagnostic {
  const { symbol } = holding;
  const message = `${symbol} ${when} with the stock near its strike, at ${Number(price.toPrecision(8))}. You may or may not ${sideOf(holding)} on it, so the hedge may be off by that many at the next open.`;
  return warning('pin-risk', message, { symbol });
}

function onLastDay(outlook: ReadyOutlook, leg: Leg): Diagnostic | undefined {
  const { symbol, shares, option } = leg;
  const { spot } = presentOf(outlook);
  if (isPinned(outlook, leg, spot)) return pinRisk(leg, spot, 'expires today');
  if (shares > 0 || payoff(option.right, option.strike, spot) === 0) return undefined;
  const message = `${symbol} expires today in the money, so assignment is likely tonight: you would ${sideOf(leg)} at ${amount(option.strike)}.`;
  return warning('assignment-likely', message, { symbol });
}

/** Whether a call is worth more exercised than held, if the stock is at this price at the close before an ex-date. */
function paysAtEve({ option }: OptionHolding, price: number, learnedAt: LearnedAt, eve: number): boolean {
  const { right, strike, expiry } = option;
  if (right !== 'call' || price <= strike) return false;
  return learnedAt(eve, price, expiry).value(option) <= price - strike + ROUNDING_ERROR * price;
}

function beforeDividend(outlook: ReadyOutlook, leg: Leg, learnedAt: LearnedAt): Diagnostic | undefined {
  const { time, spot } = presentOf(outlook);
  const [{ time: exDate, amount: dividend }] = dividendsAfter(outlook.model, time);
  if (leg.option.expiry <= exDate || !paysAtEve(leg, spot, learnedAt, eveOf(outlook.model, time, exDate)))
    return undefined;
  const { symbol, shares } = leg;
  const reason = `the dividend of ${Number(dividend.toPrecision(6))} at ${formatTime(exDate)} is more than its time value`;
  return shares < 0
    ? warning(
        'assignment-likely',
        `${symbol} is likely to be assigned tonight, since ${reason}. You would ${sideOf(leg)}, and lose or owe ${amount(shares * dividend)} of dividends.`,
        { symbol },
      )
    : warning('exercise-due', `${symbol} should be exercised or sold today, since ${reason}.`, { symbol });
}

function earlyAssignment(leg: Leg): Diagnostic | undefined {
  const { symbol, shares, option, quote, price } = leg;
  if (shares > 0 || option.right !== 'put' || !quote.earlyExercise?.now || (quote.mark ?? 0) > price + 0.01)
    return undefined;
  const message = `${symbol} is so deep in the money that it has no time value, so assignment is likely: you would ${sideOf(leg)} at ${amount(option.strike)}.`;
  return warning('assignment-likely', message, { symbol });
}

/** A short call that was in the money at the eve of a dividend since the book was held may be gone. */
function afterDividend(
  outlook: ReadyOutlook,
  leg: Leg,
  learnedAt: LearnedAt,
  heldAt: number,
): Diagnostic | undefined {
  const { model } = outlook;
  const { symbol, shares, option } = leg;
  const { time, spot } = presentOf(outlook);
  if (shares > 0 || option.right !== 'call') return undefined;
  const paid = eventsBetween(model, heldAt, time).find(({ kind, time: exDate, value = 0 }) => {
    const eve = model.history.days.findLast(({ session }) => session.close <= exDate)?.bars.at(-1);
    if (kind !== 'dividend' || !eve || endOf(eve) < heldAt || eve.close <= option.strike) return false;
    // Today's time value, at the price that the eve left, stands in for the one that the holder gave up.
    const price = Math.max(eve.close - value, spot / 2);
    const { right, strike } = option;
    return learnedAt(time, price, option.expiry).value({ right, strike }) < eve.close - strike;
  });
  const message = `${symbol} may have been assigned for the dividend at ${formatTime(paid?.time ?? time)}, after the book was held. It is still counted as open: check with your broker.`;
  return paid && warning('maybe-assigned', message, { symbol });
}

/** Where exercise may soon move shares, from the start of the last session in which the holder can act. */
export function exerciseWarnings(
  outlook: ReadyOutlook,
  legs: readonly Leg[],
  settlements: readonly Settlement[],
  heldAt: number,
): Diagnostic[] {
  const { model } = outlook;
  const now = presentOf(outlook).time;
  const { close } = model.calendar.nextSession(now - 1);
  const eve = isEve(model, now);
  const learned = memoise((time: number) =>
    memoise((price: number) =>
      memoise((expiry: number) => expiryAt({ ...outlook, tick: { time, price } }, expiry)),
    ),
  );
  const learnedAt: LearnedAt = (time, price, expiry) => learned(time)(price)(expiry);
  const open = legs
    .filter(({ shares, option }) => option.delivers && shares !== 0)
    .flatMap((leg) => {
      if (leg.option.expiry <= close) return onLastDay(outlook, leg) ?? [];
      if (leg.option.exercise !== 'american') return [];
      return (
        (eve ? beforeDividend(outlook, leg, learnedAt) : undefined) ??
        earlyAssignment(leg) ??
        afterDividend(outlook, leg, learnedAt, heldAt) ??
        []
      );
    });
  const expired = settlements
    .filter(
      ({ holding, price }) =>
        holding.option.delivers && holding.option.expiry === close && isPinned(outlook, holding, price),
    )
    .map(({ holding, price }) => pinRisk(holding, price, 'has expired'));
  return [...open, ...expired];
}
