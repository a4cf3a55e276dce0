import { lazyKernel } from '@bellwether/core-math';
import { KERNEL_BASE64 } from '../kernel.generated.js';

export const SPLINES = 16;
export const KNOTS = SPLINES - 2;
/** Floats in a step's basis: its knots, the spread of the log price, and the typical move. */
export const BASIS_LENGTH = 16;
/** Floats in a step's policy: a matrix for value, then one for hedge, each of splines by basis payoffs. */
export const POLICY_LENGTH = 2 * SPLINES * SPLINES;

/** The kernel takes paths four at a time. */
export const padded = (count: number): number => (count + 3) & ~3;
/** The floats that a backward pass works in. */
export const roomFor = (count: number): number => 24 * padded(count);

type Address = number;

/** The functions of `assembly/`, which documents them. */
interface Exports {
  placeFirstKnots(basis: Address): void;
  readonly SITES: { readonly value: number };
  site(basis: Address, index: number): number;
  tabulate(basis: Address): void;
  locate(basis: Address, prices: Address, count: number, intervals: Address, splines: Address): void;
  learnSegment(count: number, blocks: number, scalesWithSpot: number, ...arrays: Address[]): void;
  learnTransition(count: number, ...arrays: Address[]): void;
  valueHoldings(count: number, ...arrays: Address[]): void;
  sumGram(count: number, ...arrays: Address[]): void;
  sumGains(count: number, ...arrays: Address[]): void;
  sumStatePrices(count: number, points: number, strikesPerInterval: number, ...arrays: Address[]): void;
  groupPoints(count: number, ...arrays: Address[]): void;
  projectPayoff(strike: number, side: number, ...arrays: Address[]): void;
  followHedge(strike: number, side: number, count: number, ...arrays: Address[]): void;
  stopPaths(count: number, ...arrays: Address[]): void;
  sumCosts(count: number, ...arrays: Address[]): void;
}

export const kernel = lazyKernel<Exports>(KERNEL_BASE64);

export function addresses(...arrays: Float32Array[]): Address[] {
  return arrays.map((array) => array.byteOffset);
}

/** The same bytes, where the kernel wrote doubles. */
export function asDoubles({ buffer, byteOffset, length }: Float32Array): Float64Array {
  return new Float64Array(buffer, byteOffset, length / 2);
}
