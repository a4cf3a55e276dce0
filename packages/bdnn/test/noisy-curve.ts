import { createRandom } from '@bellwether/core-math';

/** A response that saturates, on inputs of the size of a day's money flows. */
export const curve = (input) => 2 * Math.tanh(input / 5e7);

export function noisyCurve(count, seed = 1) {
  const random = createRandom(seed);
  const inputs = Array.from({ length: count }, () => 1e8 * random.normal());
  return { inputs, targets: inputs.map((input) => curve(input) + 0.3 * random.normal()) };
}
