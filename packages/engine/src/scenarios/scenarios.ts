import { once } from '@bellwether/core-math';
import { type FutureStep, standard } from '@bellwether/forecast';
import { formatTime } from '@bellwether/market';
import {
  type ImpactCost,
  type LearnedExpiry,
  type Option,
  type Segment,
  type Paths,
  learnSegments,
} from '@bellwether/rl-pricer';
import type { Fit, Model } from '../episodes/model.js';
import { carryOf, dividendsAfter } from '../terms/carry.js';
import { behaviourCloning } from './behaviour-cloning.js';
import { impactCosts } from './impact.js';
import { mixEpisodes } from './mixture.js';
import { nightOutcomes } from './nights.js';
import { plannerOf } from './plan.js';
import { blaming } from './plugin-error.js';
import { simulate } from './simulate.js';
import { varianceClock } from './variance-clock.js';

/** The nearest closes are kept as they are passed, since someone is likely to ask for them. */
const NEAREST_KEPT = 8;
/** Each learned expiry holds about 100 bytes a path. Past this many, the one asked for first is dropped. */
const MOST_KEPT = 64;
/** A step cannot move further than this. A forecaster that asks for more has the wrong units. */
const MAX_VARIANCE = 1;
/** Single precision cannot see a smaller move, and a step that does not move teaches no hedge. */
const MIN_VARIANCE = 1e-9;

/** A model's simulated futures. Nothing is simulated until it is asked for, and nothing twice in ordinary use. */
export interface Scenarios {
  /** Prices and hedges for options that expire at a later bar's end. */
  expiry(time: number): LearnedExpiry;
  /** The forecast variance of the log price between two times, events included. */
  variance(from: number, until: number): number;
  /** The share of the variance up to `expiry` that is still to come at `time`. */
  varianceLeft(time: number, expiry: number): number;
  /** A smaller set of whole paths, undiscounted. */
  sample(count: number, until: number): Paths;
  /** What our own hedging adds to the price of an option that is held to its expiry. */
  impact(expiry: number, option: Option): ImpactCost;
}

type Forecast = (step: FutureStep) => number;

interface Progress {
  readonly run: Generator<LearnedExpiry>;
  reached: number;
}

function joinSegments(segments: readonly Segment[], count: number, spot: number, rate: number): Paths {
  const years = Float64Array.from([0, ...segments.flatMap((segment) => Array.from(segment.years))]);
  const relativePrices = new Float32Array(years.length * count).fill(1, 0, count);
  let step = 1;
  for (const segment of segments) {
    segment.write(relativePrices.subarray(step * count));
    step += segment.years.length;
  }
  const prices = new Float64Array(relativePrices);
  for (const [row, ahead] of years.entries()) {
    const forward = spot * Math.exp(rate * ahead);
    for (let at = row * count; at < (row + 1) * count; at++) prices[at] *= forward;
  }
  return { count, years, prices };
}

/** The forecaster's variance of a step, checked. */
function forecastOf({ calendar, history, forecaster = standard }: Model, { time }: Fit): Forecast {
  const forecast = blaming('The forecaster', () => forecaster({ calendar, time, days: history.days }));
  return (step) =>
    blaming('The forecaster', () => {
      const variance = forecast(step);
      if (
        Number.isFinite(variance) &&
        variance >= 0 &&
        (variance <= MAX_VARIANCE || variance === step.variance)
      )
        return Math.max(variance, Math.min(step.variance, MIN_VARIANCE));
      throw new Error(
        `it gave ${variance} for the step to ${formatTime(step.end)}, where the variance of that one step must be from 0 to ${MAX_VARIANCE}`,
      );
    });
}

/** Paths keep a special dividend in the price, as strikes stay in today's terms. Once it is paid, that cash does not move. */
function lessCashPaid(model: Model, { time, spot }: Fit, forecast: Forecast): Forecast {
  const specials = dividendsAfter(model, time, 'special-dividend');
  if (specials.length === 0) return forecast;
  return (step) => {
    const paid = specials.reduce((sum, each) => (each.time < step.end ? sum + each.amount : sum), 0);
    return Math.max(forecast(step) * Math.max(1 - paid / spot, 0) ** 2, MIN_VARIANCE);
  };
}

export function createScenarios(model: Model, fit: Fit): Scenarios {
  const { calendar, settings, imitator = behaviourCloning } = model;
  const { paths, seed, rate } = settings;
  const forecast = once(() => lessCashPaid(model, fit, forecastOf(model, fit)));
  const simulation = once(() => ({
    fit,
    mixture: mixEpisodes(fit, imitator),
    nightOutcomes: nightOutcomes(fit.volatility),
    count: paths,
    seed,
  }));
  const plan = plannerOf(fit, forecast);
  const learn = (until: number): Generator<LearnedExpiry> =>
    learnSegments(simulate(simulation(), plan(until)), {
      spot: fit.spot,
      count: paths,
      ...carryOf(model, fit.time),
      stratified: true,
    });
  const sample = (count: number, until: number): Paths =>
    joinSegments([...simulate({ ...simulation(), count }, plan(until))], count, fit.spot, rate);

  const kept = new Map<number, LearnedExpiry>();
  const start = (until: number): Progress => ({ run: learn(until), reached: fit.time });
  /** One run serves every close: it waits at the furthest so far, and goes on from there. */
  let shared: Progress | undefined;
  let clock = { until: fit.time, passedBy: varianceClock(fit.time, []) };

  function learnUntil(time: number): LearnedExpiry {
    const isShared = time > (shared?.reached ?? fit.time) && calendar.nextSession(time - 1).close === time;
    const progress = isShared ? (shared ?? start(Infinity)) : start(time);
    // A run that throws is finished, so it is put back only when it succeeds.
    if (isShared) shared = undefined;
    for (;;) {
      const expiry = progress.run.next().value as LearnedExpiry;
      progress.reached = Math.min(calendar.nextSession(progress.reached).close, time);
      if (progress.reached === time) {
        if (isShared) shared = progress;
        return expiry;
      }
      if (kept.size < NEAREST_KEPT) kept.set(progress.reached, expiry);
    }
  }

  function variance(from: number, until: number): number {
    if (until > clock.until) {
      const { close } = calendar.nextSession(until - 1);
      clock = { until: close, passedBy: varianceClock(fit.time, plan(close)) };
    }
    return Math.max(clock.passedBy(until) - clock.passedBy(from), 0);
  }

  return {
    expiry(time) {
      const expiry = kept.get(time) ?? learnUntil(time);
      kept.set(time, expiry);
      if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
      return expiry;
    },

    variance,
    varianceLeft(time, expiry) {
      const total = variance(fit.time, expiry);
      return total > 0 ? variance(time, expiry) / total : 0;
    },

    sample,
    impact: impactCosts(model, fit, sample),
  };
}
