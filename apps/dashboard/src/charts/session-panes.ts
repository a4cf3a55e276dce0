import type { ModelView } from '@bellwether/protocol';
import {
  createTextWatermark,
  HistogramSeries,
  LineSeries,
  type IChartApi,
  type UTCTimestamp,
} from 'lightweight-charts';
import { compact, fixed, percent, priceDecimals } from '../text/format.js';
import { wallClock } from '../text/time.js';
import type { Palette } from './palette.js';

/** A bar at its place on the chart's time axis. */
export type PlacedBar = Omit<ModelView['bars'][number], 'time'> & { readonly time: UTCTimestamp };

/** A strip under the candles. */
export interface Pane {
  readonly caption: (bar: PlacedBar) => string;
  /** Adds its series as the chart's pane `index`, and returns what draws it. */
  readonly add: (chart: IChartApi, index: number, palette: Palette) => (bars: readonly PlacedBar[]) => void;
}

export const QUIET = { priceLineVisible: false, lastValueVisible: false, crosshairMarkerVisible: false };

/** The candles' height, in strips. */
const CANDLES_HEIGHT = 3.2;

function histogram(name: string, field: 'volume' | 'decision'): Pane {
  return {
    caption: (bar) => `${name}  ${compact(bar[field])}`,
    add(chart, index, palette) {
      const priceFormat = { type: 'custom', formatter: compact } as const;
      const series = chart.addSeries(
        HistogramSeries,
        { ...QUIET, priceFormat, color: `${palette.muted}99` },
        index,
      );
      return (bars) => series.setData(bars.map((bar) => ({ time: bar.time, value: bar[field] })));
    },
  };
}

export const VOLUME = histogram('Volume', 'volume');

// Neither of these two is a signal, so neither wears the colours of a gain and a loss.

export const DECISIONS = histogram('Decision (signed money flow)', 'decision');

export const HIDDEN_STATE: Pane = {
  caption: (bar) => `Chance of the hidden state with more buying  ${percent(bar.bullish)}`,
  add(chart, index, palette) {
    const series = chart.addSeries(
      LineSeries,
      {
        ...QUIET,
        color: palette.muted,
        lineWidth: 1,
        priceFormat: { type: 'custom', formatter: (value: number) => `${fixed(100 * value, 0)}%` },
        autoscaleInfoProvider: () => ({ priceRange: { minValue: 0, maxValue: 1 } }),
      },
      index,
    );
    return (bars) =>
      series.setData(bars.map(({ time, bullish: value }) => (value === null ? { time } : { time, value })));
  },
};

function prices({ time, open, high, low, close }: PlacedBar): string {
  const named = Object.entries({ O: open, H: high, L: low, C: close });
  return [
    wallClock(time),
    ...named.map(([name, price]) => `${name} ${fixed(price, priceDecimals(close))}`),
  ].join('  ');
}

/** Sizes the panes, and returns a function that writes one bar's numbers at the top of each. */
export function addCaptions(
  chart: IChartApi,
  panes: readonly Pane[],
  palette: Palette,
): (bar: PlacedBar | undefined) => void {
  const texts = [prices, ...panes.map(({ caption }) => caption)];
  const captions = chart.panes().map((pane, index) => {
    pane.setStretchFactor(index === 0 ? CANDLES_HEIGHT : 1);
    if (index > 0) pane.priceScale('right').applyOptions({ scaleMargins: { top: 0.32, bottom: 0.04 } });
    return createTextWatermark(pane, { horzAlign: 'left', vertAlign: 'top' });
  });
  const style = { color: palette.muted, fontSize: 11, fontFamily: palette.font };
  return (bar) =>
    captions.forEach((caption, index) =>
      caption.applyOptions({ lines: bar ? [{ ...style, text: texts[index](bar) }] : [] }),
    );
}
