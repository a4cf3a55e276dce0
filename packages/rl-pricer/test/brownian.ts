import { createRandom } from '@bellwether/core-math';

/** Geometric Brownian motion from 100. */
export function brownian({ count, steps, years, vol, drift = 0, seed = 1 }) {
  const random = createRandom(seed);
  const deviation = vol * Math.sqrt(years / steps);
  const growth = (drift * years) / steps - deviation ** 2 / 2;
  const prices = new Float64Array(count * (steps + 1)).fill(100);
  for (let i = count; i < prices.length; i++)
    prices[i] = prices[i - count] * Math.exp(growth + deviation * random.normal());
  return { count, prices, years: Float64Array.from({ length: steps + 1 }, (_, t) => (years * t) / steps) };
}
