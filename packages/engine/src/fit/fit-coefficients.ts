import { InputError } from '@bellwether/core-math';
import type { Bar, Calendar, MarketEvent } from '@bellwether/feed';
import type { Day } from '../history/day.js';
import { addInputs, emptyHistory } from '../history/history.js';
import { SESSIONS_KEPT } from '../history/received.js';
import { type Coefficients, DEFAULT_COEFFICIENTS, parseCoefficients } from '../volatility/coefficients.js';
import { type News, listNews } from '../volatility/news.js';
import { fitNews, newsSamples } from './fit-news.js';
import { barScores, fitJumps, fitLeverage, fitNight, leverageHalves, nightSamples } from './fit-tails.js';
import {
  fitVariance,
  fitVolatilityOfVolatility,
  forecastErrors,
  varianceObservations,
} from './fit-variance.js';
import { WARM_UP_SESSIONS, walk } from './walk.js';

export interface FitOptions {
  readonly calendar: Calendar;
  readonly histories: readonly { readonly symbol: string; readonly bars: readonly Bar[] }[];
  readonly events: readonly MarketEvent[];
  readonly fedDays: readonly string[];
}

interface Series {
  readonly symbol: string;
  /** Its days as a live model would screen and adjust them, which it does for a limited number at a time. */
  readonly windows: readonly (readonly Day[])[];
  readonly news: readonly News[];
}

function toSeries(
  { symbol, bars }: FitOptions['histories'][number],
  { calendar, events, fedDays }: FitOptions,
): Series {
  const opens = bars.map(({ time }) => calendar.nextSession(time).open);
  const places = new Map([...new Set(opens)].sort((a, b) => a - b).map((open, place) => [open, place]));
  const windows = Array.from({ length: Math.ceil(places.size / SESSIONS_KEPT) }, (_, window) => {
    const own = bars.filter((_, at) => Math.floor((places.get(opens[at]) ?? 0) / SESSIONS_KEPT) === window);
    return addInputs(emptyHistory(calendar), { bars: own, events }, symbol);
  });
  return {
    symbol,
    windows: windows.map(({ days }) => days),
    news: listNews(windows[0]?.events ?? [], fedDays),
  };
}

/** Each part is measured against a forecast that the others shape, so the fit goes round until they settle. */
const ROUNDS = 3;
const MIN_SESSIONS = 3 * WARM_UP_SESSIONS;

function refit(series: readonly Series[], calendar: Calendar, coefficients: Coefficients): Coefficients {
  // One symbol's states at a time are in memory.
  const samples = series.flatMap(({ windows, news }) => {
    const moments = walk(windows, { calendar, news, coefficients });
    if (moments.length === 0) return [];
    return {
      variance: varianceObservations(moments),
      errors: forecastErrors(moments),
      halves: leverageHalves(moments),
      scores: barScores(moments),
      nights: nightSamples(moments),
      news: newsSamples(moments),
    };
  });
  if (!samples.some(({ errors }) => errors.length > 0))
    throw new InputError('The prices never move, so there is nothing to fit.');
  return {
    ...coefficients,
    variance: fitVariance(samples.map(({ variance }) => variance)),
    night: fitNight(
      samples.flatMap(({ nights }) => nights),
      coefficients.night,
    ),
    leverage: fitLeverage(
      samples.map(({ halves }) => halves),
      coefficients.leverage,
    ),
    volatilityOfVolatility: fitVolatilityOfVolatility(samples.flatMap(({ errors }) => errors)),
    jumps: fitJumps(samples.flatMap(({ scores }) => scores)),
    events: fitNews(
      samples.flatMap(({ news }) => news),
      coefficients.events,
    ),
  };
}

/** Fits one set of coefficients to all the symbols, starting from the shipped ones. */
export function fitCoefficients(options: FitOptions): Coefficients {
  const series = options.histories
    .map((history) => toSeries(history, options))
    .filter(({ windows }) => windows.flat().length >= MIN_SESSIONS);
  if (series.length === 0)
    throw new InputError(`A fit needs a symbol with at least ${MIN_SESSIONS} sessions of bars.`);
  let coefficients = DEFAULT_COEFFICIENTS;
  for (let round = 0; round < ROUNDS; round++) coefficients = refit(series, options.calendar, coefficients);
  const dates = series.flatMap(({ windows }) => windows.flat().map(({ session }) => session.date)).sort();
  return parseCoefficients({
    ...coefficients,
    fittedOn: {
      symbols: series.map(({ symbol }) => symbol).sort(),
      from: dates[0],
      to: dates[dates.length - 1],
      sessions: dates.length,
    },
  });
}

/** The file's text: rounded, and a list to a line. */
export function formatCoefficients(coefficients: Coefficients): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value)
      ? Number(value.toFixed(Math.abs(value) < 0.01 ? 5 : 3))
      : value;
  const text = JSON.stringify(coefficients, rounded, 2);
  return `${text.replace(/\[\n[^\]]*\n *\]/g, (list) => list.replace(/,\n */g, ', ').replace(/\n */g, ''))}\n`;
}
