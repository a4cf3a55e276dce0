import type { ContractHistory } from '@bellwether/protocol';
import type { JSX } from 'preact';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { BAND_LIMIT, columnsOf, createPlot, dashes, type PlotSpec } from '../charts/plot.js';
import { fixed } from '../text/format.js';
import { wallClock, wallSeconds } from '../text/time.js';

type Point = ContractHistory['points'][number];

const HOUR = 3600;
const TIME_AXIS: PlotSpec['x'] = {
  name: 'At',
  format: wallClock,
  steps: [0.25, 0.5, 1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  range: (_plot, first, last) => [first, Math.max(last, first + HOUR)],
};

/** A worthless contract hardly moves. Its axis still needs ticks that differ in the decimals shown. */
function legibleRange(decimals: number): uPlot.Range.Function {
  return (_plot, low, high) => {
    const margin = Math.max(0.08 * (high - low), 3 * 10 ** -decimals);
    return [low < 0 ? low - margin : Math.max(low - margin, 0), high + margin];
  };
}

/** The learned value as a solid line, and Black-Scholes dashed. With `spread`, the band from bid to ask too. */
function dayPlot(name: string, decimals: number, spread: boolean) {
  return (element: HTMLElement, palette: Palette): Drawing<uPlot.AlignedData> =>
    createPlot(element, palette, {
      x: TIME_AXIS,
      y: { name, format: (value) => fixed(value, decimals), range: legibleRange(decimals) },
      series: [
        { label: name, stroke: palette.accent },
        { label: 'Black-Scholes', stroke: palette.second, width: 1.25, dash: dashes(5, 3) },
        ...(spread ? [BAND_LIMIT, BAND_LIMIT] : []),
      ],
      bands: spread ? [[2, 3]] : [],
      group: 'contract',
    });
}

interface Props {
  readonly points: readonly Point[];
  readonly zone: string;
  readonly decimals: number;
}

/** The model's price and hedge of one contract, at each bar of the session. */
export function HistoryCharts({ points, zone, decimals }: Props): JSX.Element {
  const columns = (...values: ((point: Point) => number)[]): uPlot.AlignedData =>
    columnsOf(points, ({ time }) => wallSeconds(time, zone), ...values);
  return (
    <div class="history" key={decimals}>
      <Chart
        label={`Price, bid and ask at ${points.length} bars of the session`}
        create={dayPlot('Model price', decimals, true)}
        data={columns(
          (p) => p.price,
          (p) => p.blackScholes.price,
          (p) => p.ask,
          (p) => p.bid,
        )}
      />
      <Chart
        label={`Hedge at ${points.length} bars of the session`}
        create={dayPlot('Model delta', 2, false)}
        data={columns(
          (p) => p.delta,
          (p) => p.blackScholes.delta,
        )}
      />
    </div>
  );
}
