import { lazyKernel } from '@bellwether/core-math';
import { KERNEL_BASE64 } from '../kernel.generated.js';

export const SPLINES = 16;
export const KNOTS = SPLINES - 2;
/** Floats in a step's basis: its knots, then two that only the kernel reads. */
export const BASIS_LENGTH = 16;
/** Floats in a step's policy: a matrix for value, then one for hedge, each of splines by basis payoffs. */
export const POLICY_LENGTH = 2 * SPLINES * SPLINES;

type Address = number;

/** The functions of `assembly/`, which documents them. */
interface Exports {
  placeFirstKnots(basis: Address): void;
  readonly SITES: { readonly value: number };
  site(basis: Address, index: number): number;
  tabulate(basis: Address): void;
  locate(basis: Address, prices: Address, count: number, intervals: Address, splines: Address): void;
  learnSegment(count: number, steps: number, ...arrays: Address[]): void;
  sumGram(count: number, ...arrays: Address[]): void;
  sumGains(count: number, ...arrays: Address[]): void;
  projectPayoff(strike: number, side: number, count: number, ...arrays: Address[]): void;
  measureCosts(strike: number, side: number, count: number, ...arrays: Address[]): void;
}

export const kernel = lazyKernel<Exports>(KERNEL_BASE64);

export function addresses(...arrays: Float32Array[]): Address[] {
  return arrays.map((array) => array.byteOffset);
}

/** The same bytes, where the kernel wrote doubles. */
export function asDoubles({ buffer, byteOffset, length }: Float32Array): Float64Array {
  return new Float64Array(buffer, byteOffset, length / 2);
}
