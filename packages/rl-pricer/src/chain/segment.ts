import { blocksOf } from './blocks.js';
import { BASIS_LENGTH, POLICY_LENGTH, SPLINES, addresses, kernel, padded, roomFor } from './kernel.js';

/** The paths from one possible expiry, or from now, to the next. */
export interface Segment {
  /** Years from now to the end of each step. */
  readonly years: ArrayLike<number>;
  /** What each step is expected to add. With these, far steps share a regression. Without, each has its own. */
  readonly variances?: readonly number[];
  /**
   * Paths whose volatility has a state of its own should give this. The first hedge of a call that expires at the
   * segment's end is then N(d1 + hedgeShift), at its own implied volatility, and not the regression's.
   */
  readonly hedgeShift?: number;
  /** Writes the prices at the end of each step, discounted to now and divided by spot, step by step. */
  write(relativePrices: Float32Array): void;
}

/** A segment that also uses the kernel, in whose memory it gets some `spare` floats: more than two a path. */
export interface KernelSegment extends Omit<Segment, 'write'> {
  write(relativePrices: Float32Array, spare: Float32Array): void;
}

/** How to value and hedge, in each block of a segment, the basis payoffs, which pay one spline each at its end. */
export interface Policy {
  /** Years from now to the start of each step. */
  readonly years: readonly number[];
  /** The steps in each block. */
  readonly blocks: readonly number[];
  readonly bases: Float32Array;
  readonly matrices: Float32Array;
  /** For each block and basis payoff, one draw of the sampling error that the block adds to today's hedge. */
  readonly deltaNoise: Float32Array;
}

/** Where the paths stand at the end of a segment. */
export interface CrossSection {
  readonly years: number;
  /** The sum of the steps' `variances` so far. */
  readonly variance: number;
  readonly relativePrices: Float32Array;
  readonly basis: Float32Array;
  /** What the hedge of each basis payoff has gained since now, path by path. It is empty at the start. */
  readonly gains: Float32Array;
}

export function firstCrossSection(count: number): CrossSection {
  const { basis } = kernel().scratch({ basis: BASIS_LENGTH });
  kernel().exports.placeFirstKnots(basis.byteOffset);
  return {
    years: 0,
    variance: 0,
    relativePrices: new Float32Array(count).fill(1),
    basis: basis.slice(),
    gains: new Float32Array(),
  };
}

/**
 * Regresses value and hedge together in each block of a segment, from its end back (hedged Monte Carlo: Potters,
 * Bouchaud and Sestovic, cond-mat/0008147). The regression is linear in the payoff, so learning it for 16
 * basis payoffs learns it for every option that expires at the segment's end or later.
 */
export function learnSegment(
  from: CrossSection,
  segment: KernelSegment,
  scalesWithSpot: boolean,
): { policy: Policy; crossSection: CrossSection } {
  const count = from.relativePrices.length;
  const steps = segment.years.length;
  const { variances } = segment;
  const blocks = variances ? blocksOf(variances, from.variance) : new Array<number>(steps).fill(1);
  const { lengths, prices, sums, bases, matrices, deltaNoise, earlierGains, gains, room } = kernel().scratch({
    lengths: blocks.length,
    prices: (steps + 1) * count,
    sums: blocks.length < steps ? 2 * blocks.length * padded(count) : 0,
    bases: (blocks.length + 1) * BASIS_LENGTH,
    matrices: blocks.length * POLICY_LENGTH,
    earlierGains: from.gains.length,
    gains: count * SPLINES,
    deltaNoise: blocks.length * SPLINES,
    room: roomFor(count),
  });
  lengths.set(blocks);
  prices.set(from.relativePrices);
  segment.write(prices.subarray(count), room);
  bases.set(from.basis);
  earlierGains.set(from.gains);
  kernel().exports.learnSegment(
    count,
    blocks.length,
    Number(scalesWithSpot),
    ...addresses(lengths, prices, sums, bases, matrices, deltaNoise),
    earlierGains.length > 0 ? earlierGains.byteOffset : 0,
    ...addresses(gains, room),
  );

  return {
    policy: {
      years: [from.years, ...Array.from(segment.years).slice(0, -1)],
      blocks,
      bases: bases.slice(),
      matrices: matrices.slice(),
      deltaNoise: deltaNoise.slice(),
    },
    crossSection: {
      years: segment.years[steps - 1],
      variance: (variances ?? []).reduce((sum, variance) => sum + variance, from.variance),
      relativePrices: prices.slice(blocks.length * count, (blocks.length + 1) * count),
      basis: bases.slice(blocks.length * BASIS_LENGTH),
      gains: gains.slice(),
    },
  };
}
