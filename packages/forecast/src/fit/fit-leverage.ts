import { mean } from '@bellwether/core-math';
import type { Coefficients } from '../volatility/coefficients.js';
import {
  type LeverageSums,
  NO_LEVERAGE,
  type Strengths,
  leverageOf,
  ownLeverage,
  persistence,
} from '../volatility/leverage.js';
import { type Moment, cappedSquare, isOrdinaryStep, runningTotals, scoreOf, sum, within } from './walk.js';

/** A symbol's leverage effect in each half of its sessions. */
export interface Halves {
  readonly sessions: number;
  readonly strengths: readonly [Strengths, Strengths];
}

/** The halves take turns, so that they differ by noise and not by slow change, which a live model keeps up with. */
const TURN_SESSIONS = 10;

/** The sums over some stretches of bars, each given by the running sums at its two ends. */
function sumsOver(stretches: readonly (readonly [start: LeverageSums, end: LeverageSums])[]): LeverageSums {
  const added = (of: (sums: LeverageSums) => number): number =>
    sum(stretches, ([start, end]) => of(end) - of(start));
  const part = (name: keyof Strengths): LeverageSums['fast'] => ({
    ...NO_LEVERAGE[name],
    product: added((sums) => sums[name].product),
    total: added((sums) => sums[name].total),
  });
  const [fast, both, slow] = [0, 1, 2].map((at) => added(({ squares }) => squares[at]));
  return {
    fast: part('fast'),
    slow: part('slow'),
    bars: added(({ bars }) => bars),
    offset: added(({ offset }) => offset),
    squares: [fast, both, slow],
  };
}

export function leverageHalves(moments: readonly Moment[]): Halves {
  const { sessionBars } = moments[0].before;
  const turns = 2 * Math.max(Math.round(moments.length / sessionBars / TURN_SESSIONS / 2), 1);
  const edge = (turn: number): LeverageSums =>
    moments[Math.floor((turn / turns) * (moments.length - 1))].before.leverage;
  const stretches = Array.from({ length: turns }, (_, turn) => [edge(turn), edge(turn + 1)] as const);
  const [even, odd] = [0, 1].map((half) =>
    ownLeverage(sumsOver(stretches.filter((_, turn) => turn % 2 === half)), sessionBars),
  );
  return { sessions: moments.length / sessionBars / 2, strengths: [even, odd] };
}

/** One bar's return in a session's deviations, and the error in the log volatility that followed. */
export interface Response {
  readonly fall: number;
  readonly error: number;
  /** How much stronger a response than the pool's the symbol's strengths then foretold. */
  readonly foretold: number;
}

/** About the middle of the life of the options that matter most. */
const RESPONSE_SESSIONS = 2;

export function leverageResponses(moments: readonly Moment[]): Response[] {
  const { sessionBars, coefficients } = moments[0].before;
  const squares = runningTotals(moments, (moment) => cappedSquare(moment) / moment.raised);
  const weights = runningTotals(moments, ({ move }) => move.weight);
  const bars = RESPONSE_SESSIONS * sessionBars;
  const bar = persistence(sessionBars);
  const whole = persistence(sessionBars, bars);
  return moments.slice(0, -bars).flatMap((moment, at) => {
    const from = at + 1;
    const to = at + 1 + bars;
    const expected = (weights[to] - weights[from]) * moment.forecast(RESPONSE_SESSIONS / 2);
    if (!isOrdinaryStep(moment) || !(expected > 0)) return [];
    const own = leverageOf(moment.before);
    const excess = (part: keyof Strengths): number =>
      ((own[part] - coefficients.leverage[part].mean) * (1 - whole[part])) / (1 - bar[part]) / bars;
    return {
      fall: -scoreOf(moment) * Math.sqrt(moment.move.weight / sessionBars),
      error: ((squares[to] - squares[from]) / expected - 1) / 2,
      foretold: excess('fast') + excess('slow'),
    };
  });
}

/** The slope of the responses on what was foretold of them, times the gain that foretold it. */
function fitGain(responses: readonly Response[], gain: number): number {
  const meanOf = (field: keyof Response): number => sum(responses, (each) => each[field]) / responses.length;
  const error = meanOf('error');
  const foretold = meanOf('foretold');
  const term = (each: Response): number => each.fall * (each.foretold - foretold);
  const slope =
    sum(responses, (each) => term(each) * (each.error - error)) / sum(responses, (each) => term(each) ** 2);
  return Number.isFinite(slope) ? within(gain * slope, 0.5, 2) : gain;
}

/** With fewer symbols than this, how much they differ cannot be told. */
const MIN_SYMBOLS = 8;

/** Empirical Bayes: what the two halves share is how symbols differ, and the rest is noise. */
export function fitLeverage(
  symbols: readonly Halves[],
  responses: readonly Response[],
  start: Coefficients['leverage'],
): Coefficients['leverage'] {
  type Measure = (strengths: Strengths) => number;
  const meanOf = (of: Measure): number => mean(symbols.flatMap(({ strengths }) => strengths.map(of)));
  const shared = (a: Measure, b: Measure): number =>
    mean(symbols.map(({ strengths: [x, y] }) => (a(x) * b(y) + a(y) * b(x)) / 2)) - meanOf(a) * meanOf(b);
  const priorSessions = (of: Measure): number => {
    const noise = mean(
      symbols.map(({ sessions, strengths: [x, y] }) => (sessions * (of(x) - of(y)) ** 2) / 2),
    );
    return within(noise / Math.max(shared(of, of), 1e-9), 5, 300);
  };
  const fast: Measure = (each) => each.fast;
  const slow: Measure = (each) => each.slow;
  const [fastMean, slowMean] = [fast, slow].map((of) => within(meanOf(of), -1, 1));
  if (symbols.length < MIN_SYMBOLS || shared(fast, fast) <= 0)
    return { ...start, fast: { ...start.fast, mean: fastMean }, slow: { ...start.slow, mean: slowMean } };
  const perFast = within(shared(fast, slow) / shared(fast, fast), 0, 1);
  return {
    fast: { mean: fastMean, sessions: priorSessions(fast) },
    slow: { mean: slowMean, sessions: priorSessions((each) => each.slow - perFast * each.fast), perFast },
    gain: fitGain(responses, start.gain),
  };
}
