import { once } from '@bellwether/core-math';
import { BASIS_LENGTH, POLICY_LENGTH, addresses, kernel, padded, roomFor } from './kernel.js';
import type { CrossSection, Policy } from './segment.js';
import { type Quadrature, quadratureOn } from './quadrature.js';

/** A time at which a holder may exercise. All contracts, of this expiry and later ones, share what it learns. */
export interface ExerciseDate {
  readonly end: CrossSection;
  /** The segments up to it. */
  readonly segments: number;
  quadrature(): Quadrature;
  /** Two policies, each from one half of the paths alone: its basis payoffs' values at the date before. */
  transition(): Float32Array;
}

export interface ExerciseDates {
  readonly policies: readonly Policy[];
  /** In order. The last is the expiry. */
  readonly dates: readonly ExerciseDate[];
}

function learnTransition(from: CrossSection, to: CrossSection): Float32Array {
  const count = to.relativePrices.length;
  const { basis, nextBasis, prices, nextPrices, halves, room } = kernel().scratch({
    basis: BASIS_LENGTH,
    nextBasis: BASIS_LENGTH,
    prices: padded(count),
    nextPrices: padded(count),
    halves: 2 * POLICY_LENGTH,
    room: roomFor(count),
  });
  basis.set(from.basis);
  nextBasis.set(to.basis);
  prices.set(from.relativePrices);
  nextPrices.set(to.relativePrices);
  kernel().exports.learnTransition(count, ...addresses(basis, nextBasis, prices, nextPrices, halves, room));
  return halves.slice();
}

export function exerciseDate(end: CrossSection, segments: number, previous?: ExerciseDate): ExerciseDate {
  return {
    end,
    segments,
    quadrature: once(() => quadratureOn(end)),
    // No rule is learned before the first date.
    transition: once(() =>
      previous ? learnTransition(previous.end, end) : new Float32Array(2 * POLICY_LENGTH),
    ),
  };
}
