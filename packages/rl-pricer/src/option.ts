import { InputError } from '@bellwether/core-math';
import type { Right } from './payoff.js';

export type Exercise = 'european' | 'american';

export interface Option {
  readonly right: Right;
  readonly strike: number;
  /** Default: European. */
  readonly exercise?: Exercise;
}

export function checkOption({ strike, exercise = 'european' }: Option): void {
  if (!(strike > 0 && strike < Infinity))
    throw new InputError(`A strike must be a positive number, not ${strike}.`);
  if (!['european', 'american'].includes(exercise))
    throw new InputError(`Exercise must be european or american, not ${exercise}.`);
}

export interface EarlyExercise {
  /** What the right to exercise early adds to the price. */
  readonly premium: number;
  /** Whether exercising now is at least as good as holding. Never where waiting costs nothing. */
  readonly now: boolean;
}

/** What was learned of one option. Money is per share. */
export interface LearnedOption extends Option {
  readonly exercise: Exercise;
  /** The expected cost of the hedge. */
  readonly price: number;
  /** The Monte Carlo error of `price`. */
  readonly standardError: number;
  /** The standard deviation of what the hedge leaves over at expiry or exercise, discounted to now. */
  readonly hedgeRisk: number;
  /** Shares to hold now, per share sold. */
  readonly delta: number;
  /** The Monte Carlo error of `delta`. */
  readonly deltaError: number;
  /** The slope of `delta` in spot, taking paths to scale with spot. */
  readonly gamma: number;
  /** Only if American. */
  readonly earlyExercise?: EarlyExercise;
  /** The learned value at a step before expiry, if the stock is then at `spot`. */
  valueAt(step: number, spot: number): number;
  /** The learned hedge, likewise. Where the holder exercises, it is the share to be delivered. */
  hedgeAt(step: number, spot: number): number;
  /** Whether the holder exercises, likewise. */
  exercisesAt(step: number, spot: number): boolean;
  /** On each path, what the hedge costs beyond its mean. Those of options on the same paths add up. */
  hedgingErrors(): Float64Array;
}
