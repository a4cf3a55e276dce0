import type { EuropeanOption } from './black-scholes.js';

/** A call or put on a stock that may pay cash. Volatility is that of the stock less those dividends (escrowed). */
export interface VanillaOption extends EuropeanOption {
  readonly exercise: 'european' | 'american';
  /** In order, from now to expiry. An American holder may exercise just before each. */
  readonly cashDividends: readonly { readonly years: number; readonly amount: number }[];
}

export interface VanillaValue {
  readonly price: number;
  readonly delta: number;
}

/** A time between two dividends, and what those after it add to the stock's worth today. */
export interface Period {
  readonly from: number;
  readonly to: number;
  readonly escrow: number;
}

/** Prices that differ by this share of spot are the same. */
export const TOLERANCE = 1e-9;

export const signOf = ({ right }: EuropeanOption): number => (right === 'call' ? 1 : -1);

/** The stock less its dividends before expiry. */
export function riskyPart({ spot, rate = 0, dividend = 0, cashDividends }: VanillaOption): number {
  for (const paid of cashDividends) spot -= paid.amount * Math.exp((dividend - rate) * paid.years);
  return spot;
}

/** From expiry back. */
export function periodsOf({ years, rate = 0, dividend = 0, cashDividends }: VanillaOption): Period[] {
  const periods: Period[] = [];
  let to = years;
  let escrow = 0;
  for (const { years: from, amount } of cashDividends.toReversed()) {
    periods.push({ from, to, escrow });
    to = from;
    escrow += amount * Math.exp((dividend - rate) * from);
  }
  periods.push({ from: 0, to, escrow });
  return periods;
}

/** Whether interest or a yield can make exercise pay, as opposed to a cash dividend. */
export function carryFavoursExercise({ right, rate = 0, dividend = 0 }: VanillaOption): boolean {
  return right === 'call' ? rate < 0 || dividend > 0 : rate > 0 || dividend < 0;
}

export function mayExerciseEarly(option: VanillaOption): boolean {
  if (option.exercise === 'european' || option.years <= 0) return false;
  return carryFavoursExercise(option) || (option.right === 'call' && option.cashDividends.length > 0);
}
