import { mean } from '@bellwether/core-math';
import type { Coefficients } from '../volatility/coefficients.js';
import { JUMP_DEVIATIONS } from '../volatility/jumps.js';
import { type LeverageSums, NO_LEVERAGE, type Strengths, ownLeverage } from '../volatility/leverage.js';
import { isWeekendNight } from '../volatility/nights.js';
import { winsorise } from '../volatility/winsorise.js';
import { type Moment, cappedSquare, isNight, isOrdinaryStep, sum, within } from './walk.js';

/** A symbol's leverage effect in each half of its sessions. */
export interface Halves {
  readonly sessions: number;
  readonly strengths: readonly [Strengths, Strengths];
}

/** The halves take turns, so that they differ by noise and not by slow change, which a live model keeps up with. */
const TURN_SESSIONS = 10;

/** The sums over some stretches of bars, each given by the running sums at its two ends. */
function sumsOver(stretches: readonly (readonly [start: LeverageSums, end: LeverageSums])[]): LeverageSums {
  const added = (of: (sums: LeverageSums) => number): number => sum(stretches, ([start, end]) => of(end) - of(start));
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
  const edge = (turn: number): LeverageSums => moments[Math.floor((turn / turns) * (moments.length - 1))].before.leverage;
  const stretches = Array.from({ length: turns }, (_, turn) => [edge(turn), edge(turn + 1)] as const);
  const [even, odd] = [0, 1].map((half) =>
    ownLeverage(sumsOver(stretches.filter((_, turn) => turn % 2 === half)), sessionBars),
  );
  return { sessions: moments.length / sessionBars / 2, strengths: [even, odd] };
}

/** With fewer symbols than this, how much they differ cannot be told. */
const MIN_SYMBOLS = 8;

/** Empirical Bayes: what the two halves share is how symbols differ, and the rest is noise. */
export function fitLeverage(
  symbols: readonly Halves[],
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
  const [fast, slow]: Measure[] = [(each) => each.fast, (each) => each.slow];
  const [fastMean, slowMean] = [fast, slow].map((of) => within(meanOf(of), -1, 1));
  if (symbols.length < MIN_SYMBOLS || shared(fast, fast) <= 0)
    return { fast: { ...start.fast, mean: fastMean }, slow: { ...start.slow, mean: slowMean } };
  const perFast = within(shared(fast, slow) / shared(fast, fast), 0, 1);
  return {
    fast: { mean: fastMean, sessions: priorSessions(fast) },
    slow: { mean: slowMean, sessions: priorSessions((each) => each.slow - perFast * each.fast), perFast },
  };
}

/** The moves of ordinary bars, in forecast deviations. */
export function barScores(moments: readonly Moment[]): number[] {
  return moments
    .filter(isOrdinaryStep)
    .map((moment) => Math.sign(moment.move.change ?? 0) * Math.sqrt(cappedSquare(moment) / moment.variance));
}

export function fitJumps(scores: readonly number[]): Coefficients['jumps'] {
  const jumps = scores.filter((score) => Math.abs(score) > JUMP_DEVIATIONS);
  const chance = (sign: number): number =>
    within(jumps.filter((jump) => sign * jump > 0).length / scores.length, 0, 0.005);
  const excess = sum(jumps, (jump) => Math.abs(jump) - JUMP_DEVIATIONS) / (jumps.length + 1);
  return { up: chance(1), down: chance(-1), excess: within(excess, 0, 4) };
}

/** An ordinary night's square in forecast sessions: whole, and as the symbol's own pool counts it. */
export interface NightSample {
  readonly weekend: boolean;
  readonly square: number;
  readonly winsorised: number;
}

export function nightSamples(moments: readonly Moment[]): NightSample[] {
  const nights = moments.filter(
    (each) => isNight(each) && each.move.news.length === 0 && each.move.change !== undefined,
  );
  const sizes = nights.map((night) =>
    Math.sqrt(((cappedSquare(night) / night.variance) * night.before.nightBars) / night.before.sessionBars),
  );
  return Array.from(winsorise(sizes), (size, at) => ({
    weekend: isWeekendNight(nights[at].move.closedMs ?? 0),
    square: sizes[at] ** 2,
    winsorised: size ** 2,
  }));
}

/** The samples have `start.weekend` divided out already. A market with no nights keeps `start`. */
export function fitNight(
  samples: readonly NightSample[],
  start: Coefficients['night'],
): Coefficients['night'] {
  const [weekdays, weekends] = [false, true].map((weekend) =>
    mean(samples.filter((each) => each.weekend === weekend).map(({ winsorised }) => winsorised)),
  );
  if (!(weekdays > 0 && weekends > 0)) return start;
  const squares = sum(samples, ({ square }) => square);
  return {
    share: within(squares / samples.length, 0, 10),
    tail: within(squares / sum(samples, ({ winsorised }) => winsorised), 1, 2),
    weekend: within((start.weekend * weekends) / weekdays, 0.2, 5),
  };
}
