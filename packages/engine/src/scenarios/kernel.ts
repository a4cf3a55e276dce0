import { lazyKernel } from '@bellwether/core-math';
import { KERNEL_BASE64 } from '../kernel.generated.js';

type Address = number;

/** The functions of `assembly/`, which documents them. */
interface Exports {
  draw(count: number, keyLow: number, keyHigh: number, bits: number, table: Address, drawn: Address): void;
  imitate(
    count: number,
    keyLow: number,
    keyHigh: number,
    changes: Address,
    evenLeaveChances: Address,
    oddLeaveChances: Address,
    regimes: Address,
    drawn: Address,
  ): void;
  move(
    count: number,
    deviation: number,
    centre: number,
    scale: number,
    fastKept: number,
    fastPerChange: number,
    slowKept: number,
    slowPerChange: number,
    drawn: Address,
    factors: Address,
    fasts: Address,
    slows: Address,
    prices: Address,
    nextPrices: Address,
  ): void;
}

export const kernel = lazyKernel<Exports>(KERNEL_BASE64);

/** Where each array lies. A typed array is slow to say so, and every step asks. */
export function addressesOf<Name extends string>(arrays: Record<Name, Float32Array>): Record<Name, Address> {
  const places = Object.entries<Float32Array>(arrays).map(([name, { byteOffset }]) => [name, byteOffset]);
  return Object.fromEntries(places) as Record<Name, Address>;
}
