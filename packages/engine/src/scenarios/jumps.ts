import type { Random } from '@bellwether/core-math';
import { JUMP_DEVIATIONS, type Jumps } from '@bellwether/forecast';
import { FAT_OUTCOMES, OUTCOMES } from './outcomes.js';

/** The mean and variance of a bar's change once jumps have replaced some of its draws, which had variance 1. */
export function momentsWith({ up, down, excess }: Jumps): { mean: number; variance: number } {
  const size = JUMP_DEVIATIONS + excess;
  const mean = (up - down) * size;
  return { mean, variance: 1 + (up + down) * (size ** 2 + excess ** 2 - 1) - mean ** 2 };
}

/** Makes a few paths jump. They are too rare for a table of outcomes, so they are picked one by one. */
export function addJumps(
  changes: Float32Array,
  { up, down, excess }: Jumps,
  deviation: number,
  random: Random,
): void {
  for (const [sign, chance] of [
    [1, up],
    [-1, down],
  ]) {
    for (let left = Math.floor(chance * changes.length + random.uniform()); left > 0; left--)
      changes[random.integer(changes.length)] =
        sign * deviation * (JUMP_DEVIATIONS - excess * Math.log(random.uniform()));
  }
}

/**
 * Moves every price by an event whose log move has this deviation, and leaves their mean growth at exactly 0. Such a
 * move can be most of an option's price, so each half of the paths gets every outcome, in shuffled order.
 */
export function addEventMove(prices: Float32Array, deviation: number, random: Random): void {
  const factors = FAT_OUTCOMES.map((outcome) => Math.exp(deviation * outcome));
  const middle = prices.length >> 1;
  for (const half of [prices.subarray(0, middle), prices.subarray(middle)]) {
    const drawn = new Float32Array(half.length);
    let sum = 0;
    for (let path = 0; path < half.length; path++) {
      const factor = factors[Math.floor(((path + 0.5) / half.length) * OUTCOMES)];
      const other = random.integer(path + 1);
      drawn[path] = drawn[other];
      drawn[other] = factor;
      sum += factor;
    }
    for (let path = 0; path < half.length; path++) half[path] *= (drawn[path] * half.length) / sum;
  }
}
