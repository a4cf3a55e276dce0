import uPlot from 'uplot';
import type { Figure, Series } from '../figure.js';

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = {
  blue: '0 114 178',
  orange: '230 159 0',
  green: '0 158 115',
  purple: '204 121 167',
  red: '213 94 0',
  black: '24 28 34',
  grey: '130 138 148',
};
const IN_TURN = ['blue', 'orange', 'green', 'purple', 'red'] as const;
const AXIS = {
  stroke: '#57606a',
  font: '11px system-ui, sans-serif',
  labelFont: '12px system-ui, sans-serif',
  labelSize: 20,
  grid: { stroke: '#eceff2', width: 1 },
  ticks: { show: false },
};

/** uPlot's own format stops at three decimals, and its axes do not widen for long numbers. */
const tickFormat = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 7 });
const NUMBERS: uPlot.Axis = { values: (_, ticks) => ticks.map((tick) => tickFormat.format(tick + 0)) };
const axisWidth = (_: uPlot, labels: string[] | null): number =>
  14 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length));

/** One column of uPlot's data, before the columns are aligned. */
interface Trace {
  readonly x: readonly number[];
  readonly y: ArrayLike<number>;
  readonly style: uPlot.Series;
  /** Fills down to the next trace. */
  readonly band?: string;
}

function tracesOf(series: Series, index: number, all: readonly Series[]): Trace[] {
  const {
    label,
    colour = IN_TURN[index % IN_TURN.length],
    opacity = series.kind === 'band' ? 0.2 : 1,
  } = series;
  const paint = `rgb(${COLOURS[colour]} / ${opacity})`;
  const unlisted = { class: 'unlisted', spanGaps: true, points: { show: false } };
  const listed = { ...unlisted, class: label === undefined ? 'unlisted' : undefined, label, stroke: paint };
  const x = Array.from(series.x);

  switch (series.kind) {
    case 'line':
      return [{ x, y: series.y, style: { ...listed, width: 1.5 } }];
    case 'points': {
      const points = { show: true, size: 5, width: 0, fill: paint };
      return [{ x, y: series.y, style: { ...listed, paths: () => null, points } }];
    }
    case 'band':
      return [
        { x, y: series.high, style: { ...listed, width: 0 }, band: paint },
        { x, y: series.low, style: { ...unlisted, width: 0 } },
      ];
    case 'bars': {
      const group = all.filter(({ kind }) => kind === 'bars');
      const share = 0.8 / group.length;
      const shift = (group.indexOf(series) - (group.length - 1) / 2) * share * leastGap(x);
      const paths = uPlot.paths.bars?.({ size: [0.95 * share, 80] });
      return [
        { x: x.map((at) => at + shift), y: series.y, style: { ...listed, fill: paint, width: 0, paths } },
      ];
    }
  }
}

function leastGap(x: readonly number[]): number {
  const sorted = x.toSorted((a, b) => a - b);
  return x.length < 2 ? 1 : sorted.slice(1).reduce((gap, at, i) => Math.min(gap, at - sorted[i]), Infinity);
}

/** uPlot wants one rising x for all series. Each point gets a row of its own, so that a scatter may repeat an x. */
function align(traces: readonly Trace[]): uPlot.AlignedData {
  const points = traces
    .flatMap((trace) => trace.x.map((x, i) => ({ trace, x, y: trace.y[i] })))
    .filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y))
    .sort((a, b) => a.x - b.x);
  const columns = traces.map((trace) => points.map((point) => (point.trace === trace ? point.y : undefined)));
  return [points.map(({ x }) => x), ...columns];
}

export function plotOf(figure: Figure): {
  options: Omit<uPlot.Options, 'width' | 'height'>;
  data: uPlot.AlignedData;
} {
  const { series, xTicks, xIsTime = false } = figure;
  const traces = series.flatMap(tracesOf);
  const bars = series.find(({ kind }) => kind === 'bars');
  const margin = (min: number, max: number): number =>
    bars ? leastGap(Array.from(bars.x)) / 2 : (max - min) / 50 || 1;
  const namedTicks = xTicks && {
    splits: () => xTicks.map(({ at }) => at),
    values: () => xTicks.map(({ label }) => label),
  };
  const options: Omit<uPlot.Options, 'width' | 'height'> = {
    ms: 1,
    tzDate: (time) => uPlot.tzDate(new Date(time), 'UTC'),
    scales: {
      x: { time: xIsTime, range: (_, min, max) => [min - margin(min, max), max + margin(min, max)] },
      y: bars
        ? { range: (_, min, max) => uPlot.rangeNum(Math.min(min, 0), Math.max(max, 0), 0.1, true) }
        : {},
    },
    axes: [
      {
        ...AXIS,
        label: figure.xLabel,
        ...(xIsTime ? { size: 40 } : { size: 24, ...NUMBERS }),
        ...namedTicks,
      },
      { ...AXIS, label: figure.yLabel, size: axisWidth, ...NUMBERS },
    ],
    series: [{}, ...traces.map(({ style }) => style)],
    bands: traces.flatMap(({ band }, i): uPlot.Band[] =>
      band ? [{ series: [i + 1, i + 2], fill: band }] : [],
    ),
    legend: {
      live: false,
      markers: { width: 0, fill: (_, i) => (traces[i - 1].style.stroke ?? '') as string },
    },
    cursor: { points: { show: false } },
  };
  return { options, data: align(traces) };
}
