import type { ModelView } from '@bellwether/protocol';
import { createTextWatermark, type IChartApi, type UTCTimestamp } from 'lightweight-charts';
import { compact, fixed, percent, priceDecimals } from '../format.js';
import { wallClock } from '../time.js';
import type { Palette } from './palette.js';

/** A bar at its place on the chart's time axis. */
export type PlacedBar = Omit<ModelView['bars'][number], 'time'> & { readonly time: UTCTimestamp };

function prices({ time, open, high, low, close }: PlacedBar): string {
  const named = Object.entries({ O: open, H: high, L: low, C: close });
  return [
    wallClock(time),
    ...named.map(([name, price]) => `${name} ${fixed(price, priceDecimals(close))}`),
  ].join('  ');
}

function decision({ decision: flow }: PlacedBar): string {
  return flow === 0 ? 'none' : `${flow > 0 ? 'buy' : 'sell'} ${compact(Math.abs(flow))}`;
}

const PANES: readonly { height: number; caption: (bar: PlacedBar) => string }[] = [
  { height: 4.4, caption: prices },
  { height: 1, caption: (bar) => `Volume  ${compact(bar.volume)}` },
  { height: 1.35, caption: (bar) => `Principal investor's decision  ${decision(bar)}` },
  { height: 1.2, caption: (bar) => `Chance of the bullish hidden state  ${percent(bar.bullish)}` },
];

/** Sizes the four panes, and returns a function that writes one bar's numbers at the top of each. */
export function addCaptions(chart: IChartApi, palette: Palette): (bar: PlacedBar | undefined) => void {
  const captions = chart.panes().map((pane, index) => {
    pane.setStretchFactor(PANES[index].height);
    if (index > 0) pane.priceScale('right').applyOptions({ scaleMargins: { top: 0.32, bottom: 0.04 } });
    return createTextWatermark(pane, { horzAlign: 'left', vertAlign: 'top' });
  });
  const style = { color: palette.muted, fontSize: 11, fontFamily: palette.font };
  return (bar) =>
    captions.forEach((caption, index) =>
      caption.applyOptions({ lines: bar ? [{ ...style, text: PANES[index].caption(bar) }] : [] }),
    );
}
