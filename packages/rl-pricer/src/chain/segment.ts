import { BASIS_LENGTH, POLICY_LENGTH, SPLINES, addresses, kernel, roomFor } from './kernel.js';

/** The paths from one possible expiry, or from now, to the next. */
export interface Segment {
  /** Years from now to the end of each step. */
  readonly years: ArrayLike<number>;
  /** Writes the prices at the end of each step, discounted to now and divided by spot, step by step. */
  write(relativePrices: Float32Array): void;
}

/** How to value and hedge, at each step of a segment, the basis payoffs, which pay one spline each at its end. */
export interface Policy {
  /** Years from now to the start of each step. */
  readonly years: readonly number[];
  readonly bases: Float32Array;
  readonly matrices: Float32Array;
  /** For each step and basis payoff, one draw of the sampling error that the step adds to today's hedge. */
  readonly deltaNoise: Float32Array;
}

/** Where the paths stand at the end of a segment. */
export interface CrossSection {
  readonly years: number;
  readonly relativePrices: Float32Array;
  readonly basis: Float32Array;
  /** What the hedge of each basis payoff has gained since now, path by path. */
  readonly gains: Float32Array;
}

export function firstCrossSection(count: number): CrossSection {
  const { basis } = kernel().scratch({ basis: BASIS_LENGTH });
  kernel().exports.placeFirstKnots(basis.byteOffset);
  return {
    years: 0,
    relativePrices: new Float32Array(count).fill(1),
    basis: basis.slice(),
    gains: new Float32Array(count * SPLINES),
  };
}

/**
 * Regresses value and hedge together at each step of a segment, from its end back (hedged Monte Carlo: Potters,
 * Bouchaud and Sestovic, cond-mat/0008147). The regression is linear in the payoff, so learning it for 16
 * basis payoffs learns it for every option that expires at the segment's end or later.
 */
export function learnSegment(
  from: CrossSection,
  segment: Segment,
  scalesWithSpot: boolean,
): { policy: Policy; crossSection: CrossSection } {
  const count = from.relativePrices.length;
  const steps = segment.years.length;
  const { prices, bases, matrices, deltaNoise, earlierGains, gains, room } = kernel().scratch({
    prices: (steps + 1) * count,
    bases: (steps + 1) * BASIS_LENGTH,
    matrices: steps * POLICY_LENGTH,
    earlierGains: count * SPLINES,
    gains: count * SPLINES,
    deltaNoise: steps * SPLINES,
    room: roomFor(count),
  });
  prices.set(from.relativePrices);
  segment.write(prices.subarray(count));
  bases.set(from.basis);
  earlierGains.set(from.gains);
  kernel().exports.learnSegment(
    count,
    steps,
    Number(scalesWithSpot),
    ...addresses(prices, bases, matrices, deltaNoise, earlierGains, gains, room),
  );

  return {
    policy: {
      years: [from.years, ...Array.from(segment.years).slice(0, -1)],
      bases: bases.slice(),
      matrices: matrices.slice(),
      deltaNoise: deltaNoise.slice(),
    },
    crossSection: {
      years: segment.years[steps - 1],
      relativePrices: prices.slice(steps * count),
      basis: bases.slice(steps * BASIS_LENGTH),
      gains: gains.slice(),
    },
  };
}
