import { mean } from '@bellwether/core-math';
import { driftFreeState } from '@bellwether/rl-pricer';
import type { Figure, Series } from '../report/index.js';
import { inMillions } from './day-figures.js';
import type { Replication } from './replicate.js';
import { PAPER } from './settings.js';
import { withNights } from './simulate.js';

/** As many as the paper draws. */
const PATHS_A_DAY = 3;
const PATHS_OVERALL = 10;
const MAX_TICKS = 6;

/** The first few paths of a series that is laid out like `Paths.prices`. */
function firstPaths(series: Float64Array, count: number, shown: number): number[][] {
  return Array.from({ length: shown }, (_, path) =>
    Array.from({ length: series.length / count }, (_, t) => series[t * count + path]),
  );
}

function lines(
  paths: readonly number[][],
  label: string,
  reference: number[],
  referenceLabel: string,
): Series[] {
  const x = reference.map((_, t) => t);
  return [
    ...paths.map((y, i): Series => ({
      kind: 'line',
      label: i === 0 ? label : undefined,
      colour: 'blue',
      opacity: 0.4,
      x,
      y,
    })),
    { kind: 'line', label: referenceLabel, colour: 'black', x, y: reference },
  ];
}

/** The step at which each day starts. */
function starts({ episodes }: Replication): number[] {
  return episodes.map((_, day) => episodes.slice(0, day).reduce((sum, { bars }) => sum + bars.length, 0));
}

function overDays(replication: Replication, title: string, yLabel: string, series: Series[]): Figure {
  const ticks = starts(replication).map((at, day) => ({
    at,
    label: replication.episodes[day].date.slice(5),
  }));
  const xTicks = ticks.filter((_, day) => day % Math.ceil(ticks.length / MAX_TICKS) === 0);
  return { title, xLabel: 'session', yLabel, xTicks, series };
}

/** The paper's figures 5 and 6, for every day. Each day's paths are drawn from its real first price. */
export function imitationFigures(replication: Replication): { decisions: Figure[]; prices: Figure[] } {
  const { episodes, simulation } = replication;
  const decisions = firstPaths(simulation.decisions, simulation.count, PATHS_A_DAY);
  const prices = firstPaths(simulation.prices, simulation.count, PATHS_A_DAY);
  const days = starts(replication).map((start, day) => ({
    ...episodes[day],
    start,
    end: start + episodes[day].bars.length,
  }));
  return {
    decisions: days.map(({ date, start, end, decisions: real }) => {
      const imitated = decisions.map((path) => inMillions(path.slice(start, end)));
      return {
        title: date,
        xLabel: 'bar',
        yLabel: 'decision, millions',
        series: lines(imitated, 'imitated', inMillions(real), 'real'),
      };
    }),
    prices: days.map(({ date, start, end, bars, firstPrice }) => {
      const imitated = prices.map((path) =>
        path.slice(start, end + 1).map((price) => (price * firstPrice) / path[start]),
      );
      const real = [firstPrice, ...bars.map(({ close }) => close)];
      return {
        title: date,
        xLabel: 'bar',
        yLabel: 'price',
        series: lines(imitated, 'imitated', real, 'real'),
      };
    }),
  };
}

/** The paper's figure 7. */
export function wholeRunFigures(replication: Replication): Figure[] {
  const { episodes, simulation, summary } = replication;
  const { count, years } = simulation;
  const real = [summary.spot, ...episodes.flatMap(({ bars }) => bars.map(({ close }) => close))];
  const pasted = firstPaths(withNights(simulation, episodes).prices, count, PATHS_OVERALL);
  const states = (path: number[]): number[] =>
    path.map((price, t) => driftFreeState(price, years[t], PAPER.logDrift));
  return [
    overDays(replication, 'Prices, with the real nights', 'price', lines(pasted, 'imitated', real, 'real')),
    overDays(
      replication,
      'Drift-free states, with the real nights',
      'state',
      lines(pasted.map(states), 'imitated', states(real), 'real'),
    ),
  ];
}

/** The paths as the hedge sees them. */
export function hedgedPathsFigure(replication: Replication): Figure {
  return withMean(replication, 'Prices as hedged, with no nights', 'price', replication.simulation.prices);
}

/** The paper's figure 8. */
export function recursionFigures(replication: Replication): Figure[] {
  const { hedge, portfolio, reward, q } = replication.recursion;
  // The hedge at expiry is 0 by definition, and would only draw a cliff.
  const held = hedge.subarray(0, -replication.simulation.count);
  return [
    withMean(replication, 'Hedge', 'shares per share sold', held),
    withMean(replication, 'Portfolio', 'per share', portfolio),
    withMean(replication, 'Reward', 'per share', reward),
    withMean(replication, 'Q', 'per share', q),
  ];
}

function withMean(replication: Replication, title: string, yLabel: string, series: Float64Array): Figure {
  const { count } = replication.simulation;
  const means = Array.from({ length: series.length / count }, (_, t) =>
    mean(series.subarray(t * count, (t + 1) * count)),
  );
  const shown = firstPaths(series, count, PATHS_OVERALL);
  return overDays(
    replication,
    title,
    yLabel,
    lines(shown, `${PATHS_OVERALL} paths`, means, `mean of ${count}`),
  );
}
