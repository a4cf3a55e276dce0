import { type Forward, forwardAt, toPathPrice } from '../chain/carry.js';
import type { Hedge } from '../chain/hedge-summary.js';
import { POLICY_LENGTH, SPLINES, addresses, kernel, padded } from '../chain/kernel.js';
import { type Learned, forwardsIn, outOfTheMoney, signOf, strikeElasticity } from '../chain/learned.js';
import { type Weights, firstHedge, firstHedgeOfHeld, times } from '../chain/policy.js';
import { measureCosts, replicatePayoffs } from '../chain/replicate-payoff.js';
import type { Right } from '../payoff.js';
import type { ExerciseDate } from '../chain/exercise-dates.js';
import { type Line, type Range, fitWithin } from '../chain/quadrature.js';
import { candidateRange, exerciseRange, isEmpty, meanRange } from './rule.js';

/** The hedge of an option that is not exercised now, and what later exercise adds to its mean cost. */
export interface Stopping extends Hedge {
  readonly premium: number;
  /** How the first hedge changes as every strike falls by the same share, which is what a rise in spot does. */
  readonly convexity: number;
  /** The first hedge and that change, were it held to expiry. */
  readonly held: { readonly hedge: number; readonly convexity: number };
}

/** One contract on its way back from expiry. Each function is of the paths' price at the date reached. */
interface Contract {
  readonly strike: number;
  /** The portfolio at the end of each segment so far, last first. The newest is `value`. */
  readonly portfolios: Weights[];
  readonly exercised: Map<number, Range>;
  value: Weights;
  /** The value as each half of the paths alone has it. Only these decide where to exercise. */
  halves: readonly Weights[];
  /** The value's slope as strikes fall, for gamma. */
  slope: Weights;
}

/** How the paths' costs change at a date: see `stopPaths` in the kernel. */
interface Stop {
  readonly terms: readonly number[];
  readonly value: Weights;
  readonly holding: Weights;
}

/** Contracts are learned this many at a time, which bounds the memory for their paths' costs. */
const BATCH = 64;

/** Gives the holder the choice at one date, and returns what that does to the paths, if anything. */
function offerExercise(
  learned: Learned,
  right: Right,
  contract: Contract,
  date: ExerciseDate,
  [here, next]: readonly Forward[],
): Stop | undefined {
  const { strike, value: holding } = contract;
  const sign = signOf(right);
  const candidates = candidateRange(sign, strike, here, [next, learned.forward]);
  if (isEmpty(candidates)) return undefined;

  const atExpiry = outOfTheMoney(learned.forward, strike);
  const forwards = forwardsIn(right, atExpiry);
  const shares = (sign * here.unit) / learned.forward.unit;
  const pathStrike = toPathPrice(here, strike);
  const payoff: Line = {
    slope: shares - forwards,
    intercept: forwards * atExpiry.strike - shares * pathStrike,
  };
  const quadrature = date.quadrature();
  const [first, second] = contract.halves.map((half) =>
    exerciseRange(quadrature, sign, candidates, payoff, half),
  );
  if (isEmpty(first) && isEmpty(second)) return undefined;

  const range = meanRange(first, second);
  const intercept =
    shares * strikeElasticity(learned, pathStrike) - forwards * strikeElasticity(learned, atExpiry.strike);
  contract.halves = [first, second].map((own, half) =>
    fitWithin(quadrature, own, payoff, contract.halves[half]),
  );
  contract.value = fitWithin(quadrature, range, payoff, holding);
  contract.slope = fitWithin(quadrature, range, { slope: 0, intercept }, contract.slope);
  contract.exercised.set(here.years, range);
  return {
    // Each half stops as the other taught. A rule that had seen a path's future would make the price too high.
    terms: [payoff.slope, payoff.intercept, second.low, second.high, first.low, first.high],
    value: contract.value,
    holding,
  };
}

function learnBatch(
  learned: Learned,
  right: Right,
  strikes: readonly number[],
  keepsPaths: boolean,
): Stopping[] {
  const { market, forward, outcomes } = learned;
  const { policies, dates } = learned.exerciseDates();
  const payoffs = strikes.map((strike) => outOfTheMoney(forward, strike));
  const european = replicatePayoffs(outcomes, payoffs, true);
  const contracts = european.map(({ weights: value, slopeWeights }, index): Contract => {
    const elasticity = strikeElasticity(learned, payoffs[index].strike);
    const slope = slopeWeights.map((weight) => elasticity * weight);
    return {
      strike: strikes[index],
      portfolios: [],
      exercised: new Map(),
      value,
      halves: [value, value],
      slope,
    };
  });

  // The rules come first, because a transition that is learned on the way uses the kernel's memory.
  const stops: { date: ExerciseDate; byContract: (Stop | undefined)[] }[] = [];
  for (let segment = policies.length - 1, at = dates.length - 1; segment >= 0; segment--) {
    for (const contract of contracts) contract.portfolios.push(contract.value);
    if (segment === 0) break;
    for (const contract of contracts) {
      contract.value = times(policies[segment].matrices, 0, contract.value);
      contract.slope = times(policies[segment].matrices, 0, contract.slope);
    }
    if (at === 0 || dates[at - 1].segments !== segment || dates[at - 1].end.years <= market.years) continue;
    const date = dates[at - 1];
    const next = dates[at--];
    const forwards = [date, next].map(({ end }) => forwardAt(market, end.years));
    const byContract = contracts.map((contract) => {
      contract.halves = contract.halves.map((value, half) =>
        times(next.transition(), half * POLICY_LENGTH, value),
      );
      return offerExercise(learned, right, contract, date, forwards);
    });
    if (byContract.some(Boolean)) stops.push({ date, byContract });
  }

  const { count } = outcomes;
  const room = kernel().scratch({
    terms: 6,
    weights: 2 * SPLINES,
    prices: padded(count),
    gains: SPLINES * padded(count),
    costs: strikes.length * padded(count),
    result: 6,
  });
  const costs = european.map((replication, index) => {
    const own = room.costs.subarray(index * padded(count), index * padded(count) + count);
    own.set(replication.costs.byPath ?? []);
    return own;
  });
  const shared = addresses(room.terms, room.weights, room.prices, room.gains);
  for (const { date, byContract } of stops) {
    room.prices.set(date.end.relativePrices);
    room.gains.set(date.end.gains);
    for (const [index, stop] of byContract.entries()) {
      if (!stop) continue;
      room.terms.set(stop.terms);
      for (let spline = 0; spline < SPLINES; spline++) {
        room.weights[spline] = stop.value[spline];
        room.weights[SPLINES + spline] = stop.value[spline] - stop.holding[spline];
      }
      kernel().exports.stopPaths(count, ...shared, costs[index].byteOffset);
    }
  }

  const heldHedge = firstHedgeOfHeld(policies);
  return contracts.map(({ portfolios, slope, exercised }, index) => {
    const measured = measureCosts(costs[index], room.result, keepsPaths);
    const { weights, slopeWeights } = european[index];
    const elasticity = strikeElasticity(learned, payoffs[index].strike);
    return {
      held: {
        hedge: heldHedge(weights),
        convexity: elasticity * heldHedge(slopeWeights),
      },
      strategy: { policies, portfolios: portfolios.reverse() },
      convexity: firstHedge({ policies, portfolios: [slope] }),
      costs: measured,
      exercised,
      premium: measured.mean - european[index].costs.mean,
    };
  });
}

/**
 * Learns when to exercise each strike, from expiry back. The value of holding is a portfolio of basis payoffs, so a
 * rule costs a few small products a date, and only its valuation goes over the paths.
 */
export function* learnStopping(
  learned: Learned,
  right: Right,
  strikes: readonly number[],
  keepsPaths = false,
): Generator<Stopping> {
  for (let first = 0; first < strikes.length; first += BATCH)
    yield* learnBatch(learned, right, strikes.slice(first, first + BATCH), keepsPaths);
}
