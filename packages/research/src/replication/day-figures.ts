import { predict, type Posterior } from '@bellwether/bdnn';
import type { Figure, Series } from '../report/index.js';
import type { Day } from './days.js';

const MILLION = 1e6;
const CURVE_POINTS = 150;
const AXES = { xLabel: 'decision, millions', yLabel: 'price change, %' };

export function inMillions(decisions: readonly number[]): number[] {
  return decisions.map((decision) => decision / MILLION);
}

/** The paper's figure 1. Earlier bars are lighter. */
export function decisionFigure({ date, decisions, changes }: Day): Figure {
  const third = Math.ceil(decisions.length / 3);
  const series = ['early', 'middle', 'late'].map((label, i): Series => {
    const from = i * third;
    const to = (i + 1) * third;
    const x = inMillions(decisions.slice(from, to));
    return { kind: 'points', label, colour: 'blue', opacity: 0.3 + 0.35 * i, x, y: changes.slice(from, to) };
  });
  return { title: date, ...AXES, series };
}

/** The paper's figures 2 and 3: the network, with bands of 1, 2 and 3 predictive standard deviations. */
export function bandFigure({ date, decisions, changes }: Day, network: Posterior): Figure {
  const low = Math.min(...decisions);
  const high = Math.max(...decisions);
  const grid = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => low + ((high - low) * i) / CURVE_POINTS);
  const forecasts = grid.map((decision) => predict(network, decision));
  const edge = (width: number): number[] =>
    forecasts.map(({ mean, variance }) => mean + width * Math.sqrt(variance));
  const x = inMillions(grid);
  const bands = [3, 2, 1].map((width): Series => {
    const label = width === 1 ? '1, 2, 3 s.d.' : undefined;
    return { kind: 'band', label, colour: 'blue', opacity: 0.13, x, low: edge(-width), high: edge(width) };
  });
  return {
    title: date,
    ...AXES,
    series: [
      ...bands,
      { kind: 'points', label: 'bars', colour: 'black', opacity: 0.6, x: inMillions(decisions), y: changes },
      { kind: 'line', label: 'network', colour: 'red', x, y: edge(0) },
    ],
  };
}
