import { type LearnedExpiry, type Paths, learnLegs } from '@bellwether/rl-pricer';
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
    learnLegs(simulate(simulation, plan(until)), { spot: fit.spot, count: paths, rate, stratified: true });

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
      const sessions = [...plan(until)];
      const years = new Float64Array(1 + sessions.reduce((sum, { steps }) => sum + steps.length, 0));
      const prices = new Float64Array(years.length * count).fill(fit.spot, 0, count);
      let step = 1;
      for (const leg of simulate({ ...simulation, count }, sessions)) {
        years.set(leg.years, step);
        prices.set(leg.relativePrices, step * count);
        step += leg.years.length;
      }
      for (let at = count; at < prices.length; at += count) {
        const forward = fit.spot * Math.exp(rate * years[at / count]);
        for (let path = 0; path < count; path++) prices[at + path] *= forward;
      }
      return { count, years, prices };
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
