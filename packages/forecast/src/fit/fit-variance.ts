import { type Coefficients, HORIZONS, TERMS } from '../volatility/coefficients.js';
import { termsOf } from '../volatility/forecast.js';
import { type Observation, gammaRegression } from './gamma-regression.js';
import { type Moment, cappedSquare, isNight, isOrdinaryStep, runningTotals, sum, within } from './walk.js';

/** Neighbouring bars say much the same, so forecasts are scored at every few, and right after the open. */
const STRIDE_BARS = 6;

function isScored({ before: { bars, open } }: Moment): boolean {
  return (bars - open.bars) % STRIDE_BARS === 0 || bars - open.bars === 2;
}

/** For each window, the terms at each scored bar and the variance that followed, over its average. */
export function varianceObservations(moments: readonly Moment[]): Observation[][] {
  const squares = runningTotals(moments, (moment) => cappedSquare(moment) / moment.raised);
  const weights = runningTotals(moments, ({ move }) => move.weight);
  const windows = HORIZONS.map((): Observation[] => []);
  for (const [at, moment] of moments.entries()) {
    if (isNight(moment) || !isScored(moment)) continue;
    const { sessionBars, averages } = moment.before;
    const named = termsOf(moment.before);
    const terms = TERMS.map((term) => named[term]);
    for (const [index, observations] of windows.entries()) {
      const [from, to] = [HORIZONS[index - 1] ?? 0, HORIZONS[index]].map(
        (sessions) => at + Math.round(sessions * sessionBars),
      );
      const weight = weights[to] - weights[from];
      if (weight > 0)
        observations.push({
          terms,
          target: (squares[to] - squares[from]) / weight / averages.variance.value,
        });
    }
  }
  return windows;
}

export function fitVariance(symbols: readonly Observation[][][]): Coefficients['variance'] {
  const columns = HORIZONS.map((_, index) =>
    gammaRegression(
      symbols.flatMap((windows) => windows[index]),
      TERMS.length,
    ),
  );
  return Object.fromEntries(
    TERMS.map((term, at) => [term, columns.map((column) => within(column[at], -5, 5))]),
  ) as Coefficients['variance'];
}

/** Errors in log volatility: over the even and the odd bars of the coming session, and over the third session ahead. */
export type ForecastErrors = readonly [even: number, odd: number, later: number];

export function forecastErrors(moments: readonly Moment[]): ForecastErrors[] {
  const { sessionBars } = moments[0].before;
  const half = sessionBars >> 1;
  const errors: ForecastErrors[] = [];
  for (let at = 0; at + 3 * sessionBars <= moments.length; at += half) {
    const { forecast, before } = moments[at];
    const error = (from: number, to: number, skipped?: number): number => {
      const steps = moments
        .slice(at + from, at + to)
        .filter((each, index) => index % 2 !== skipped && isOrdinaryStep(each));
      const activity =
        sum(steps, ({ move, raised }) => move.activity / raised) / sum(steps, ({ move }) => move.weight);
      const expected = forecast((from + to) / 2 / sessionBars) / before.averages.variance.value;
      return Math.log(activity / before.averages.months.value / expected) / 2;
    };
    const row = [
      error(0, sessionBars, 1),
      error(0, sessionBars, 0),
      error(2 * sessionBars, 3 * sessionBars),
    ] as const;
    if (row.every(Number.isFinite)) errors.push(row);
  }
  return errors;
}

/** Covariances between separate sets of bars, so that the noise in measuring each does not count. */
export function fitVolatilityOfVolatility(
  errors: readonly ForecastErrors[],
): Coefficients['volatilityOfVolatility'] {
  const mean = (of: (row: ForecastErrors) => number): number => sum(errors, of) / errors.length;
  const covariance = (a: number, b: number): number =>
    mean((row) => row[a] * row[b]) - mean((row) => row[a]) * mean((row) => row[b]);
  const lasting = within(covariance(1, 2), 0, 0.36);
  const session = within(covariance(0, 1) - lasting, 0, 0.36);
  return { lasting: Math.sqrt(lasting), session: Math.sqrt(session) };
}
