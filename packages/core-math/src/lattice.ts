import {
  type Period,
  TOLERANCE,
  type VanillaOption,
  type VanillaValue,
  carryFavoursExercise,
  periodsOf,
  riskyPart,
  signOf,
} from './vanilla-terms.js';

/** With these the premium comes out up to about 3% low, in a few microseconds. */
const STEPS = 64;
const NODES_EACH_SIDE = 18;
const NODES = 2 * NODES_EACH_SIDE + 1;
export const MAX_DEVIATION = 6;

/** Steps back the nodes within `reach` of the middle. The outermost keep their value, as a straight line does. */
function stepBack(values: number[], reach: number, rise: number, fall: number): void {
  const stay = 1 - rise - fall;
  let below = values[NODES_EACH_SIDE - reach - 1];
  let here = values[NODES_EACH_SIDE - reach];
  for (let node = NODES_EACH_SIDE - reach; node <= NODES_EACH_SIDE + reach; node++) {
    const above = values[node + 1];
    values[node] = fall * below + stay * here + rise * above;
    below = here;
    here = above;
  }
}

/** Raises values to the payoff `shares` × stock + `cash`, from the deep end for as long as that is in the money. */
function allowExercise(values: number[], stocks: readonly number[], shares: number, cash: number): void {
  const way = shares > 0 ? -1 : 1;
  for (let node = shares > 0 ? NODES - 1 : 0; node >= 0 && node < NODES; node += way) {
    const payoff = shares * stocks[node] + cash;
    if (payoff <= 0) return;
    if (payoff > values[node]) values[node] = payoff;
  }
}

/**
 * American less European on one trinomial lattice, so that most of the lattice's error cancels. Nodes are fixed
 * multiples of the forward, and values are in today's money. Undefined where exercise cannot pay, or American is worth no
 * more than `floor`.
 */
export function exercisePremium(option: VanillaOption, vol: number, floor: number): VanillaValue | undefined {
  const { spot, strike, years, rate = 0, dividend = 0 } = option;
  const sign = signOf(option);
  const risky = riskyPart(option);
  const up = Math.exp(Math.min(vol * Math.sqrt(years), MAX_DEVIATION) * Math.sqrt(3 / STEPS));
  // Typed arrays would take as long to allocate and free as the lattice does to run.
  const stocks = [risky * up ** -NODES_EACH_SIDE];
  for (let node = 1; node < NODES; node++) stocks.push(stocks[node - 1] * up);
  // A call is not exercised for a yield that is less than the interest on its strike.
  const highest = stocks[NODES - 1] * Math.exp(Math.abs(rate - dividend) * years);
  if (sign > 0 && option.cashDividends.length === 0 && dividend > 0 && dividend * highest < rate * strike)
    return undefined;
  let shares = sign * Math.exp(-dividend * years);
  let cash = -sign * strike * Math.exp(-rate * years);
  const european = stocks.slice();
  for (let node = 0; node < NODES; node++) european[node] = Math.max(shares * stocks[node] + cash, 0);

  // Until exercise can pay, the two are one.
  let american = european;
  const atEveryStep = carryFavoursExercise(option);
  const periods = periodsOf(option);
  const stepsIn = ({ from, to }: Period): number => Math.ceil(((to - from) / years) * STEPS);
  let stepsLeft = periods.reduce((sum, period) => sum + stepsIn(period), 0);
  for (const period of periods) {
    const { from, to, escrow } = period;
    if (american === european && (atEveryStep || escrow > 0)) american = european.slice();
    allowExercise(american, stocks, shares, cash + shares * escrow);
    const steps = stepsIn(period);
    const step = (to - from) / steps;
    const rise = (step / years) * (STEPS / 3 / (1 + up));
    const payout = Math.exp(dividend * step);
    const interest = Math.exp(rate * step);
    for (let done = 0; done < steps; done++) {
      const reach = Math.min(stepsLeft--, NODES_EACH_SIDE - 1);
      stepBack(european, reach, rise, rise * up);
      if (american !== european) stepBack(american, reach, rise, rise * up);
      shares *= payout;
      cash *= interest;
      if (atEveryStep) allowExercise(american, stocks, shares, cash + shares * escrow);
    }
  }

  if (american[NODES_EACH_SIDE] <= floor + TOLERANCE * spot) return undefined;
  const premium = (node: number): number =>
    american[NODES_EACH_SIDE + node] - european[NODES_EACH_SIDE + node];
  return { price: premium(0), delta: up > 1 ? (premium(1) - premium(-1)) / (risky * (up - 1 / up)) : 0 };
}
