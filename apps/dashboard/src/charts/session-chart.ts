import type { ModelView } from '@bellwether/protocol';
import {
  AreaSeries,
  CandlestickSeries,
  createChart,
  LineSeries,
  LineStyle,
  TickMarkType,
  type IChartApi,
  type ISeriesApi,
  type UTCTimestamp,
} from 'lightweight-charts';
import { priceDecimals } from '../text/format.js';
import { BAR_MS, dateLabel, wallClock, wallSeconds } from '../text/time.js';
import type { Drawing } from './chart.js';
import { addCaptions, QUIET, type Pane, type PlacedBar } from './session-panes.js';
import type { Palette } from './palette.js';

const BARS_IN_A_DAY = 288;
/** A longer fan is thinned to this many steps, so that a far expiry does not squeeze out today's candles. */
const FAN_STEPS = 40;

const dayOf = (seconds: number): string => dateLabel(new Date(seconds * 1000).toISOString());

function thin(steps: ModelView['fan']): ModelView['fan'] {
  const times = steps.map(({ time }) => Date.parse(time));
  const unbroken = times.every((time, index) => time === times[0] + index * BAR_MS);
  const stride = unbroken && steps.length <= BARS_IN_A_DAY ? 1 : Math.ceil(steps.length / FAN_STEPS);
  return steps.filter((_, index) => (steps.length - 1 - index) % stride === 0);
}

function createFrame(element: HTMLElement, palette: Palette): IChartApi {
  return createChart(element, {
    autoSize: true,
    layout: {
      background: { color: palette.surface },
      textColor: palette.muted,
      fontFamily: palette.font,
      fontSize: 11,
      // The logo needs an inline style sheet. The page's footer carries the notice and the link in its place.
      attributionLogo: false,
      panes: { separatorColor: palette.line, enableResize: false },
    },
    grid: { vertLines: { visible: false }, horzLines: { visible: false } },
    rightPriceScale: {
      borderVisible: false,
      entireTextOnly: true,
      scaleMargins: { top: 0.1, bottom: 0.05 },
    },
    timeScale: {
      borderColor: palette.line,
      timeVisible: true,
      lockVisibleTimeRangeOnResize: true,
      tickMarkFormatter: (time: number, type: TickMarkType) =>
        type < TickMarkType.Time ? dayOf(time) : wallClock(time),
    },
    localization: { locale: 'en-US', timeFormatter: (time: number) => `${dayOf(time)} ${wallClock(time)}` },
    // The whole session is always in view, and the wheel stays free to scroll the page.
    handleScroll: false,
    handleScale: false,
  });
}

/**
 * One series for each percentile, lowest first. The library has no bands, so each is an opaque area that paints
 * over the one above it, and the lowest paints the background back.
 */
function addFan(chart: IChartApi, palette: Palette): ISeriesApi<'Area' | 'Line'>[] {
  const area = (colour: string): ISeriesApi<'Area'> =>
    chart.addSeries(AreaSeries, { ...QUIET, topColor: colour, bottomColor: colour, lineVisible: false });
  const [p95, p75, p25, p5] = [palette.band, palette['band-core'], palette.band, palette.surface].map(area);
  const median = chart.addSeries(LineSeries, {
    ...QUIET,
    color: palette.accent,
    lineWidth: 1,
    lineStyle: LineStyle.Dashed,
  });
  return [p5, p25, median, p75, p95];
}

function createSessionChart(
  element: HTMLElement,
  palette: Palette,
  panes: readonly Pane[],
): Drawing<ModelView> {
  const { up, down } = palette;
  const chart = createFrame(element, palette);
  const fan = addFan(chart, palette);
  // A rising candle is hollow, so direction does not rest on colour.
  const candles = chart.addSeries(CandlestickSeries, {
    ...{ upColor: palette.surface, borderUpColor: up, wickUpColor: up },
    ...{ downColor: down, borderDownColor: down, wickDownColor: down },
    priceLineVisible: false,
    priceLineColor: palette.accent,
  });
  const below = panes.map((pane, index) => pane.add(chart, index + 1, palette));
  const caption = addCaptions(chart, panes, palette);
  let bars: PlacedBar[] = [];
  let hovered: unknown;
  const describe = (): void => caption(bars.find(({ time }) => time === hovered) ?? bars.at(-1));
  chart.subscribeCrosshairMove(({ time }) => {
    if (time === hovered) return;
    hovered = time;
    describe();
  });

  return {
    draw(model) {
      const at = (time: string): UTCTimestamp => wallSeconds(time, model.zone) as UTCTimestamp;
      bars = model.bars.map((bar) => ({ ...bar, time: at(bar.time) }));
      const last = bars.at(-1);
      if (!last) return;
      const steps = thin(model.fan).map(({ time, percentiles }) => ({ time: at(time), percentiles }));
      const precision = priceDecimals(last.close);
      const priceFormat = { type: 'price', precision, minMove: 10 ** -precision } as const;

      for (const series of [candles, ...fan]) series.applyOptions({ priceFormat });
      candles.setData(bars);
      fan.forEach((series, rank) => {
        const future = steps.map(({ time, percentiles }) => ({ time, value: percentiles[rank] }));
        series.setData(future.length > 0 ? [{ time: last.time, value: last.close }, ...future] : []);
      });
      for (const draw of below) draw(bars);
      describe();
      const count = bars.length + steps.length;
      chart.timeScale().setVisibleLogicalRange({ from: -1, to: Math.max(count, FAN_STEPS) });
    },
    destroy: () => chart.remove(),
  };
}

/** Candles with the fan of simulated prices, and these panes below them. */
export function sessionChart(panes: readonly Pane[]) {
  return (element: HTMLElement, palette: Palette): Drawing<ModelView> =>
    createSessionChart(element, palette, panes);
}
