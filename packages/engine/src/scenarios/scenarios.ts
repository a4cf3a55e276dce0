import { type LearnedExpiry, type Segment, type Paths, learnSegments } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../model.js';
import { mixEpisodes } from './mixture.js';
import { nightDistribution } from './nights.js';
import { IMITATORS } from './regimes.js';
import { type PlannedSession, planSessions } from './schedule.js';
import { simulate } from './simulate.js';

/** The nearest closes are kept as they are passed, since someone is likely to ask for them. */
const NEAREST_KEPT = 8;
/** Each learned expiry holds about 100 bytes a path. Past this many, the one asked for first is dropped. */
const MOST_KEPT = 64;

/** A model's simulated futures. Nothing is simulated until it is asked for, and nothing twice in ordinary use. */
export interface Scenarios {
  /** Prices and hedges for options that expire at a later bar's end. */
  expiry(time: number): LearnedExpiry;
  /** The share of the variance up to `expiry` that is still to come at `time`. */
  varianceLeft(time: number, expiry: number): number;
  /** A smaller set of whole paths, undiscounted. */
  sample(count: number, until: number): Paths;
}

function joinLegs(legs: readonly Segment[], count: number, spot: number, rate: number): Paths {
  const years = Float64Array.from([0, ...legs.flatMap((leg) => Array.from(leg.years))]);
  const relativePrices = new Float32Array(years.length * count).fill(1, 0, count);
  let step = 1;
  for (const leg of legs) {
    leg.write(relativePrices.subarray(step * count));
    step += leg.years.length;
  }
  const prices = new Float64Array(relativePrices);
  for (const [row, ahead] of years.entries()) {
    const forward = spot * Math.exp(rate * ahead);
    for (let at = row * count; at < (row + 1) * count; at++) prices[at] *= forward;
  }
  return { count, years, prices };
}

export function createScenarios(
  { calendar, settings }: Model,
  fit: Fit,
  source: keyof typeof IMITATORS = 'imitation',
): Scenarios {
  const { paths, seed, rate } = settings;
  const night = nightDistribution(fit.volatility);
  const simulation = {
    fit,
    mixture: mixEpisodes(fit, IMITATORS[source]),
    nightOutcomes: night.outcomes,
    count: paths,
    seed,
  };
  const plan = (until: number): Generator<PlannedSession> => planSessions(fit, calendar, night.bars, until);
  const learn = (until: number): Generator<LearnedExpiry> =>
    learnSegments(simulate(simulation, plan(until)), {
      spot: fit.spot,
      count: paths,
      rate,
      stratified: true,
    });

  const kept = new Map<number, LearnedExpiry>();
  /** One run serves every close: it waits at the furthest so far, and goes on from there. */
  const shared = { run: learn(Infinity), reached: fit.time };

  function learnUntil(time: number): LearnedExpiry {
    const isShared = time > shared.reached && calendar.nextSession(time - 1).close === time;
    const progress = isShared ? shared : { run: learn(time), reached: fit.time };
    for (;;) {
      const expiry = progress.run.next().value as LearnedExpiry;
      progress.reached = Math.min(calendar.nextSession(progress.reached).close, time);
      if (progress.reached === time) return expiry;
      if (kept.size < NEAREST_KEPT) kept.set(progress.reached, expiry);
    }
  }

  return {
    expiry(time) {
      const expiry = kept.get(time) ?? learnUntil(time);
      kept.set(time, expiry);
      if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
      return expiry;
    },

    varianceLeft(time, expiry) {
      let [left, total] = [0, 0];
      for (const { steps } of plan(expiry)) {
        for (const { end, bars, barVariance } of steps) {
          total += bars * barVariance;
          if (end > time) left += bars * barVariance;
        }
      }
      return total > 0 ? left / total : 0;
    },

    sample(count, until) {
      return joinLegs([...simulate({ ...simulation, count }, plan(until))], count, fit.spot, rate);
    },
  };
}

const known = new WeakMap<Fit, Scenarios>();

/** The same scenarios for every caller, for as long as the model lives. */
export function scenariosOf(model: Model, fit: Fit): Scenarios {
  const scenarios = known.get(fit) ?? createScenarios(model, fit);
  known.set(fit, scenarios);
  return scenarios;
}
