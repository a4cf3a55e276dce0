import { type Diagnostic, formatTime, note, warning } from '@bellwether/market';
import { payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { lastPriceBy } from '../quotes/expired.js';
import type { OptionHolding } from './holdings.js';

/** The OCC exercises an option that is in the money by a cent, less rounding error. */
const LEAST_EXERCISED = 0.01 - 1e-9;

/** An option that has expired, and what it left. */
export interface Settlement {
  readonly holding: OptionHolding;
  /** The underlying's last price by the expiry, and when it was seen. */
  readonly price: number;
  readonly seenAt: number;
  readonly shares: number;
  readonly cash: number;
}

export function settlementOf(outlook: ReadyOutlook, holding: OptionHolding): Settlement {
  const { expiry, right, strike, delivers } = holding.option;
  const { price, time: seenAt } = lastPriceBy(outlook, expiry);
  const paid = payoff(right, strike, price);
  const isDelivered = delivers && paid >= LEAST_EXERCISED;
  const shares = isDelivered ? (right === 'call' ? holding.shares : -holding.shares) : 0;
  const cash = delivers ? -strike * shares : holding.shares * paid;
  return { holding, price, seenAt, shares: shares + 0, cash: cash + 0 };
}

const AMOUNT = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });

/** Shares or money for a message, without a sign. */
export function amount(value: number): string {
  return AMOUNT.format(Math.abs(value));
}

function deliveryOf({ holding, shares }: Settlement): string {
  return `${shares > 0 ? 'bought' : 'sold'} ${amount(shares)} shares at ${amount(holding.option.strike)}`;
}

export function diagnoseSettlement(settlement: Settlement): Diagnostic[] {
  const { holding, price, seenAt, shares, cash } = settlement;
  const { symbol, option } = holding;
  const expired = `${symbol} expired at ${formatTime(option.expiry)}, with the underlying at ${Number(price.toPrecision(8))}`;
  const unsure = warning(
    'settlement-unsure',
    `The bar at the expiry of ${symbol} is missing, so it is settled on the price at ${formatTime(seenAt)}. What it left, and so the hedge, may be wrong.`,
    { symbol },
  );
  const message =
    shares !== 0
      ? `${expired}, and so ${deliveryOf(settlement)}. They count in the hedge: if the book lists them too, remove the option.`
      : `${expired}, and so ${cash > 0 ? 'received' : 'paid'} ${amount(cash)} in cash. ${option.approximation ?? ''}`;
  return [
    shares === 0 && cash === 0
      ? note('settled', `${expired}, and left nothing.`, { symbol })
      : warning('settled', message.trim(), { symbol }),
    ...(seenAt < option.expiry ? [unsure] : []),
  ];
}

/** For an option that expired before the book was held. With no settlement, the bars do not reach back so far. */
export function diagnoseEarlierExpiry(holding: OptionHolding, settlement?: Settlement): Diagnostic[] {
  const { symbol, shares, option } = holding;
  const isSure = settlement?.seenAt === option.expiry;
  if (!option.delivers || (isSure && settlement.shares === 0)) return [];
  const what =
    settlement && settlement.shares !== 0
      ? `expired in the money, and so ${deliveryOf(settlement)}`
      : `expired, and no bar shows whether it ${shares > 0 === (option.right === 'call') ? 'bought' : 'sold'} ${amount(shares)} shares`;
  const message = `${symbol} ${what}. They are not counted, since the book may list them. If it does not, the hedge is wrong: add them, or give a time for the book before ${formatTime(option.expiry)}.`;
  return [warning('maybe-delivered', message, { symbol, remedies: [{ option: 'heldAt' }] })];
}
