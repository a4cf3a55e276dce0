import { predictMean } from '@bellwether/bdnn';
import { createRandom } from '@bellwether/core-math';
import type { Paths } from '@bellwether/rl-pricer';
import { sampleVhmn } from '@bellwether/vhmn';
import { yearsOf, type Day } from './days.js';
import type { Episode } from './episodes.js';

export interface Simulation extends Paths {
  /** The decision that takes each path from each step to the next, laid out like `prices`. */
  readonly decisions: Float64Array;
}

/** Each path imitates each day in turn, and each decision moves the price by its predictive mean. Nights do not move it. */
export function simulate(episodes: readonly Episode[], count: number, seed: number): Simulation {
  const years = yearsOf(episodes);
  const prices = new Float64Array(years.length * count).fill(episodes[0].firstPrice, 0, count);
  const decisions = new Float64Array(prices.length - count);
  let start = 0;
  for (const { date, bars, network, imitation, binDecisions } of episodes) {
    const random = createRandom(seed).split(date);
    const growths = binDecisions.map((decision) => 1 + predictMean(network, decision) / 100);
    for (let path = 0; path < count; path++) {
      const { observed } = sampleVhmn(imitation.model, bars.length, random);
      for (let t = 0, at = start + path; t < bars.length; t++, at += count) {
        decisions[at] = binDecisions[observed[t]];
        prices[at + count] = prices[at] * growths[observed[t]];
      }
    }
    start += bars.length * count;
  }
  return { count, years, prices, decisions };
}

/**
 * The paths with the real move from each close to the next day's first price pasted in. It is for pictures:
 * a jump that is the same on every path is a sure profit, on which no hedge can be learned.
 */
export function withNights(paths: Paths, days: readonly Day[]): Paths {
  let growth = 1;
  const growths = days.flatMap(({ bars, firstPrice }, i) => {
    growth *= firstPrice / (days[i - 1]?.bars.at(-1)?.close ?? firstPrice);
    return bars.map(() => growth);
  });
  const prices = paths.prices.map((price, at) => price * (growths[Math.floor(at / paths.count) - 1] ?? 1));
  return { ...paths, prices };
}
