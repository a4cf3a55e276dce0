import { KERNEL_BASE64 } from './kernel.generated.js';
import { lazyKernel } from './kernel.js';
import {
  type Period,
  TOLERANCE,
  type VanillaOption,
  type VanillaValue,
  carryFavoursExercise,
  periodsOf,
  riskyPart,
  signOf,
} from './vanilla-terms.js';

/** With these the premium comes out up to about 3% low, in a few microseconds. */
const STEPS = 64;
export const MAX_DEVIATION = 6;

/** The functions of `assembly/`, which documents them. */
interface Exports {
  readonly NODES_EACH_SIDE: { readonly value: number };
  placeNodes(lowest: number, up: number, shares: number, cash: number): void;
  stepBack(steps: number, stepsLeft: number, atEveryStep: number, ...terms: number[]): void;
  american(node: number): number;
  european(node: number): number;
}

const kernel = lazyKernel<Exports>(KERNEL_BASE64);

/**
 * American less European on one trinomial lattice, so that most of the lattice's error cancels. Nodes are fixed
 * multiples of the forward, and values are in today's money. Undefined where exercise cannot pay, or American is worth no
 * more than `floor`.
 */
export function exercisePremium(option: VanillaOption, vol: number, floor: number): VanillaValue | undefined {
  const { spot, strike, years, rate = 0, dividend = 0 } = option;
  const sign = signOf(option);
  const risky = riskyPart(option);
  const up = Math.exp(Math.min(vol * Math.sqrt(years), MAX_DEVIATION) * Math.sqrt(3 / STEPS));
  const lattice = kernel().exports;
  const reach = up ** lattice.NODES_EACH_SIDE.value;
  // A call is not exercised for a yield that is less than the interest on its strike.
  const highest = risky * reach * Math.exp(Math.abs(rate - dividend) * years);
  if (sign > 0 && option.cashDividends.length === 0 && dividend > 0 && dividend * highest < rate * strike)
    return undefined;
  const sharesAt = (time: number): number => sign * Math.exp(-dividend * time);
  const cashAt = (time: number): number => -sign * strike * Math.exp(-rate * time);
  lattice.placeNodes(risky / reach, up, sharesAt(years), cashAt(years));

  const atEveryStep = Number(carryFavoursExercise(option));
  const periods = periodsOf(option);
  const stepsIn = ({ from, to }: Period): number => Math.ceil(((to - from) / years) * STEPS);
  let stepsLeft = periods.reduce((sum, period) => sum + stepsIn(period), 0);
  for (const period of periods) {
    const { from, to, escrow } = period;
    const steps = stepsIn(period);
    const step = (to - from) / steps;
    const rise = (step / years) * (STEPS / 3 / (1 + up));
    const payout = Math.exp(dividend * step);
    const interest = Math.exp(rate * step);
    lattice.stepBack(
      steps,
      stepsLeft,
      atEveryStep,
      rise,
      rise * up,
      sharesAt(to),
      cashAt(to),
      escrow,
      payout,
      interest,
    );
    stepsLeft -= steps;
  }

  if (lattice.american(0) <= floor + TOLERANCE * spot) return undefined;
  const premium = (node: number): number => lattice.american(node) - lattice.european(node);
  return { price: premium(0), delta: up > 1 ? (premium(1) - premium(-1)) / (risky * (up - 1 / up)) : 0 };
}
