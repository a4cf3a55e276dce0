import uPlot from 'uplot';
import type { Drawing } from './chart.js';
import type { Palette } from './palette.js';

export interface PlotSpec {
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  readonly series: readonly uPlot.Series[];
  /** Pairs of positions in `series` to fill between, the upper first. */
  readonly bands?: readonly (readonly [number, number])[];
  /** Plots with the same group share a cursor. */
  readonly group?: string;
}

interface AxisSpec {
  readonly name: string;
  readonly format: (value: number) => string;
  /** The steps that ticks may take. */
  readonly steps?: number[];
  readonly range?: uPlot.Scale.Range;
  /** Whether the axis carries its name. */
  readonly titled?: boolean;
}

const CHARACTER_PX = 6.6;

function axis({ name, format, steps, titled }: AxisSpec, palette: Palette): uPlot.Axis {
  const font = `11px ${palette.font}`;
  return {
    font,
    stroke: palette.muted,
    grid: { stroke: palette.line, width: 1 },
    ticks: { show: false },
    gap: 4,
    values: (_plot, ticks) => ticks.map(format),
    ...(steps && { incrs: steps }),
    ...(titled && { label: name, labelFont: font, labelSize: 15 }),
  };
}

function readout({ format }: AxisSpec): uPlot.Series.Value {
  return (_plot, value: number | null) => (value === null ? '' : format(value));
}

/** A line that only bounds a band. */
export const BAND_LIMIT: uPlot.Series = { class: 'unlisted', stroke: 'transparent', spanGaps: true };

/** Points with no line through them. */
export function dots(colour: string): uPlot.Series {
  return {
    class: 'dots',
    stroke: colour,
    paths: () => null,
    points: { show: true, size: 5, width: 0, fill: colour },
  };
}

/** Rows as uPlot takes them. The first column is the horizontal axis. */
export function columnsOf<Row>(
  rows: readonly Row[],
  x: (row: Row) => number,
  ...ys: ((row: Row) => number)[]
): uPlot.AlignedData {
  return [rows.map(x), ...ys.map((y) => rows.map(y))];
}

/** A uPlot in the page's style, which fills its element and follows its size. */
export function createPlot(
  element: HTMLElement,
  palette: Palette,
  spec: PlotSpec,
): Drawing<uPlot.AlignedData> {
  const { x, y, series, bands = [], group } = spec;
  const widest = (_plot: uPlot, labels: string[] | null): number =>
    10 + CHARACTER_PX * Math.max(4, ...(labels ?? []).map((label) => label.length));
  const plot = new uPlot(
    {
      width: element.clientWidth,
      height: element.clientHeight,
      padding: [8, 20, 0, 0],
      scales: {
        x: { time: false, ...(x.range && { range: x.range }) },
        y: y.range ? { range: y.range } : {},
      },
      axes: [
        { ...axis(x, palette), size: 20, space: 48 },
        { ...axis(y, palette), size: widest, space: 26 },
      ],
      series: [
        { label: x.name, class: 'abscissa', value: readout(x) },
        ...series.map((each) => ({ width: 1.75, points: { show: false }, value: readout(y), ...each })),
      ],
      bands: bands.map(([upper, lower]) => ({ series: [upper + 1, lower + 1], fill: `${palette.accent}2e` })),
      cursor: { y: false, drag: { x: false }, ...(group && { sync: { key: group } }) },
      legend: { markers: { dash: (self, index) => dashStyle(self.series[index].dash) } },
    },
    [[], ...series.map(() => [])],
    element,
  );
  const legend = element.querySelector('.u-legend');
  const resizing = new ResizeObserver(() =>
    plot.setSize({ width: element.clientWidth, height: element.clientHeight - (legend?.clientHeight ?? 0) }),
  );
  resizing.observe(element);
  return {
    draw: (data) => plot.setData(data),
    destroy() {
      resizing.disconnect();
      plot.destroy();
    },
  };
}

function dashStyle(dash: readonly number[] | undefined): string {
  if (!dash?.length) return 'solid';
  return dash[0] > 3 * devicePixelRatio ? 'dashed' : 'dotted';
}

/** Dash lengths are in device pixels. */
export function dashes(...lengths: number[]): number[] {
  return lengths.map((length) => length * devicePixelRatio);
}
