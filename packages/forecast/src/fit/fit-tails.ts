import { mean } from '@bellwether/core-math';
import type { Coefficients } from '../volatility/coefficients.js';
import { JUMP_DEVIATIONS } from '../volatility/jumps.js';
import { isWeekendNight } from '../volatility/nights.js';
import { winsorise } from '../volatility/winsorise.js';
import { type Moment, cappedSquare, isNight, isOrdinaryStep, scoreOf, sum, within } from './walk.js';

/** The moves of ordinary bars, in forecast deviations. */
export function barScores(moments: readonly Moment[]): number[] {
  return moments.filter(isOrdinaryStep).map(scoreOf);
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
