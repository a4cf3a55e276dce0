// Prices and hedges a put on paths of your own. These have jumps, which no hedge can follow.
import { createRandom } from 'bellwether/core-math';
import { learnExpiries } from 'bellwether/rl-pricer';

const count = 10_000;
const years = Float64Array.from({ length: 64 }, (_, day) => day / 252);
const random = createRandom(1);

// Step by step: path p at step t is prices[t * count + p].
const prices = new Float64Array(years.length * count).fill(100);
for (let at = count; at < prices.length; at++) {
  const jump = random.uniform() < 0.01 ? -0.08 : 0;
  prices[at] = prices[at - count] * Math.exp(0.0008 + 0.012 * random.normal() + jump);
}

const [expiry] = learnExpiries({ count, years, prices }, { rate: 0.04 });
const [put] = expiry.price([{ right: 'put', strike: 95 }]);
console.log(
  `price ${put.price.toFixed(2)} ± ${put.standardError.toFixed(2)}, risk left ${put.hedgeRisk.toFixed(2)}`,
);
console.log(
  `hold ${put.delta.toFixed(2)} shares now, and ${put.hedgeAt(30, 92).toFixed(2)} on day 30 if the stock is at 92`,
);
