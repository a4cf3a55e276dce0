import { InputError, groupBy, mean, variance } from '@bellwether/core-math';
import type { FairWeights } from '@bellwether/forecast';
import { type Diagnostic, note, plural, warning } from '@bellwether/market';
import { Matrix, solve } from 'ml-matrix';
import { errorOf, rmsRatio } from '../scoring/ratios.js';
import { dayOf } from '../scoring/resample.js';
import { LEAST_DAYS } from '../scoring/score-trades.js';
import type { Trade } from '../scoring/trade.js';
import { type Sample, tradeUnder } from './samples.js';

export interface WeightsFit {
  readonly weights: FairWeights;
  /** For each run of days, the weights that the other days give. */
  readonly folds: readonly { readonly from: string; readonly to: string; readonly weights: FairWeights }[];
  /** The trades, each under the weights that its own days had no part in. */
  readonly leftOut: readonly Trade[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What is believed of each weight before any trade is seen, and its limits. A few days then cannot move it far. */
const PRIORS = [
  { name: 'premium', mean: 0.1, deviation: 0.05, low: -0.5, high: 0.5 },
  { name: 'model', mean: 0.3, deviation: 0.15, low: 0, high: 1 },
  { name: 'hedge', mean: 0.5, deviation: 0.3, low: 0, high: 2 },
] as const;
const ROUNDS = 4;
const NUDGE = 1e-4;
const FOLDS = 4;

const dayOfSample = ({ trade }: Sample): string => dayOf(trade);

/** How many independent trades these are worth, by how much the days' mean errors differ. */
function effectiveCount(samples: readonly Sample[]): number {
  const errorsOf = (own: readonly Sample[]): number[] => own.map(({ trade }) => errorOf(trade, 'market'));
  const dayMeans = Array.from(groupBy(samples, dayOfSample).values(), (own) => mean(errorsOf(own)));
  if (dayMeans.length < FOLDS) return dayMeans.length;
  return Math.min((dayMeans.length * variance(errorsOf(samples))) / variance(dayMeans) || 0, samples.length);
}

/** Least squares with the priors, by Gauss-Newton. */
function bestWeights(samples: readonly Sample[]): FairWeights {
  const count = effectiveCount(samples);
  const errorsAt = (weights: FairWeights): Matrix =>
    Matrix.columnVector(samples.map((sample) => errorOf(tradeUnder(sample, weights), 'fair')));
  const precision = Matrix.diag(PRIORS.map(({ deviation }) => deviation ** -2));
  const weights = Object.fromEntries(PRIORS.map(({ name, mean }) => [name, mean])) as Record<
    keyof FairWeights,
    number
  >;
  for (let round = 0; round < ROUNDS; round++) {
    const errors = errorsAt(weights);
    const slopes = new Matrix(
      PRIORS.map(({ name }) =>
        errorsAt({ ...weights, [name]: weights[name] + NUDGE })
          .sub(errors)
          .div(NUDGE)
          .to1DArray(),
      ),
    );
    const scale = count / (errors.dot(errors) || 1);
    const offPrior = Matrix.columnVector(PRIORS.map(({ name, mean }) => weights[name] - mean));
    const step = solve(
      slopes.mmul(slopes.transpose()).mul(scale).add(precision),
      slopes.mmul(errors).mul(scale).add(precision.mmul(offPrior)),
    );
    for (const [row, { name, low, high }] of PRIORS.entries())
      weights[name] = Math.min(Math.max(weights[name] - step.get(row, 0), low), high);
  }
  return weights;
}

/** Days are left out in runs, since the trades of neighbouring days live through the same moves. */
function leaveOut(samples: readonly Sample[], days: readonly string[]): WeightsFit['folds'] {
  const runs = groupBy(days, (day) => Math.floor((days.indexOf(day) * FOLDS) / days.length));
  return Array.from(runs.values(), (run) => ({
    from: run[0],
    to: run[run.length - 1],
    weights: bestWeights(samples.filter((sample) => !run.includes(dayOfSample(sample)))),
  }));
}

function checkNote(leftOut: readonly Trade[]): Diagnostic {
  const { value, interval } = rmsRatio(leftOut, 'fair', 'market');
  const span = interval.map((end) => end.toFixed(2)).join(' to ');
  return note(
    'weights-checked',
    `On days left out of the fit, the fair view's error is ${value.toFixed(3)} of the market's (${span}), over ${plural(leftOut.length, 'trade')}.`,
  );
}

export function fitWeights(samples: readonly Sample[]): WeightsFit {
  if (samples.length === 0)
    throw new InputError('The quotes give no trade outside earnings, so there are no weights to fit.');
  const days = [...new Set(samples.map(dayOfSample))].sort();
  const folds = days.length < FOLDS ? [] : leaveOut(samples, days);
  const leftOut = folds.flatMap(({ from, to, weights }) =>
    samples
      .filter((sample) => from <= dayOfSample(sample) && dayOfSample(sample) <= to)
      .map((sample) => tradeUnder(sample, weights)),
  );
  const tooFew = warning(
    'too-few-trades',
    `The fair view's weights rest on ${plural(days.length, 'day')} of quotes. With under ${LEAST_DAYS}, the shipped ones may well do better.`,
  );
  return {
    weights: bestWeights(samples),
    folds,
    leftOut,
    diagnostics: [
      ...(folds.length > 0 ? [checkNote(leftOut)] : []),
      ...(days.length < LEAST_DAYS ? [tooFew] : []),
    ],
  };
}
