import { createRandom, memoise, once } from '@bellwether/core-math';
import { dot } from './dot.js';

/** Each draw is also taken with its sign turned, so there are twice as many outcomes. */
export const DRAWS = 2048;
/** Of Student's t. A day's returns over their forecast deviation have tails about this fat. */
const DEGREES_OF_FREEDOM = 5;
/** Rarer days than one in `DRAWS` would come or not by the luck of the seed. */
const MOST_SCALE = 3.5;

const random = createRandom(1).split('portfolio');

/** One scale for all symbols in a draw, so that wild days are wild for all. */
const scales = once(() => {
  const own = random.split('scales');
  return Float64Array.from({ length: DRAWS }, () =>
    Math.min(Math.sqrt(DEGREES_OF_FREEDOM / 2 / own.gamma(DEGREES_OF_FREEDOM / 2)), MOST_SCALE),
  );
});

function meanProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let draw = 0; draw < DRAWS; draw++) sum += a[draw] * b[draw];
  return sum / DRAWS;
}

function addTo(sum: Float64Array, weight: number, draws: Float64Array): void {
  for (let draw = 0; draw < DRAWS; draw++) sum[draw] += weight * draws[draw];
}

/** Draws with a variance of exactly 1, and no correlation at all with any of `others`, which are such draws too. */
export function drawsApartFrom(label: string, others: readonly Float64Array[]): Float64Array {
  const own = random.split(label);
  const draws = scales().map((scale) => scale * own.normal());
  for (const other of others) addTo(draws, -meanProduct(draws, other), other);
  const size = Math.sqrt(meanProduct(draws, draws));
  return draws.map((draw) => draw / size);
}

const factor = memoise((index: number): Float64Array =>
  drawsApartFrom(
    `factor ${index}`,
    Array.from({ length: index }, (_, earlier) => factor(earlier)),
  ),
);

/** Standard moves of a symbol. Those of two symbols have just the correlation that their loadings give. */
export function jointDraws(symbol: string, loadings: readonly number[]): Float64Array {
  const draws = new Float64Array(DRAWS);
  for (const [index, loading] of loadings.entries()) addTo(draws, loading, factor(index));
  const left = 1 - dot(loadings, loadings);
  if (left > 1e-9) addTo(draws, Math.sqrt(left), drawsApartFrom(`own ${symbol}`, []));
  return draws;
}
