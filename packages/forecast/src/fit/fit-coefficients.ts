import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type Diagnostic,
  type MarketEvent,
  type SymbolHistory,
  note,
  warning,
} from '@bellwether/market';
import {
  type Coefficients,
  DEFAULT_COEFFICIENTS,
  NEWS_KINDS,
  parseCoefficients,
} from '../volatility/coefficients.js';
import { fitLeverage, leverageHalves, leverageResponses } from './fit-leverage.js';
import { fitNews, newsSamples } from './fit-news.js';
import { barScores, fitJumps, fitNight, nightSamples } from './fit-tails.js';
import {
  fitVariance,
  fitVolatilityOfVolatility,
  forecastErrors,
  varianceObservations,
} from './fit-variance.js';
import { type Series, seriesOf } from './series.js';
import { WARM_UP_SESSIONS, walk } from './walk.js';

interface FitOptions {
  readonly calendar: Calendar;
  readonly histories: readonly SymbolHistory[];
  readonly events: readonly MarketEvent[];
  readonly fedDays: readonly string[];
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
      responses: leverageResponses(moments),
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
      samples.flatMap(({ responses }) => responses),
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
export function fitCoefficients(options: FitOptions): {
  coefficients: Coefficients;
  diagnostics: Diagnostic[];
} {
  const series = options.histories
    .flatMap((history) => seriesOf(history, options))
    .filter(({ windows }) => windows.flat().length >= MIN_SESSIONS);
  if (series.length === 0)
    throw new InputError(`A fit needs a symbol with at least ${MIN_SESSIONS} sessions of bars.`);
  let coefficients = DEFAULT_COEFFICIENTS;
  for (let round = 0; round < ROUNDS; round++) coefficients = refit(series, options.calendar, coefficients);

  const dates = series.flatMap(({ windows }) => windows.flat().map(({ session }) => session.date)).sort();
  const symbols = [...new Set(series.map(({ symbol }) => symbol))].sort();
  const fittedOn = { symbols, from: dates[0], to: dates[dates.length - 1], sessions: dates.length };
  const short = options.histories.map(({ symbol }) => symbol).filter((symbol) => !symbols.includes(symbol));
  const rare = NEWS_KINDS.filter((kind) => coefficients.events[kind].seen === 0);
  const diagnostics = [
    rare.length > 0 &&
      note('fit-few-events', `Too few events to fit ${rare.join(', ')}, which keep the shipped values.`),
    short.length > 0 &&
      warning('fit-short-history', `Left out ${short.join(', ')}, with under ${MIN_SESSIONS} sessions.`),
  ].filter((each) => each !== false);
  return { coefficients: parseCoefficients({ ...coefficients, fittedOn }), diagnostics };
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
