import { SESSIONS_KEPT } from '../history/received.js';
import { afterSample, average } from './averages.js';
import { type VarianceCurve, forecastVariance } from './forecast.js';
import { JUMP_DEVIATIONS, afterScore } from './jumps.js';
import { afterRange, afterReturn } from './leverage.js';
import { afterSquare } from './misses.js';
import type { Move } from './moves.js';
import { MEAN_SIZE, aftermathFactor, isOver, pooledMove, sizeNews, usualDay } from './news.js';
import { NIGHT_HORIZON, nightLength, nightVariance } from './nights.js';
import type { Volatility } from './volatility.js';
import { clamp } from './winsorise.js';

/** Until this many bars are in, the forecast is too rough to measure anything against. */
const WARM_UP_BARS = 24;
/** A symbol's own aftermath is judged by this many bars. */
const WATCHED_BARS = 23;
/** The limits on what an open can say: the gap in deviations, and the log of its first bar's surprise. */
const MAX_GAP = 20;
const MAX_OPENING = 3;
const OPENING_HALF_LIFE_SESSIONS = 30;

/** A copy whose fields are replaced move by move, which is far quicker than a copy for each. */
type Draft = { -readonly [Field in keyof Volatility]: Volatility[Field] };

/** What was expected of a move just before it. */
export interface Expectation {
  readonly forecast: VarianceCurve;
  /** The factor by which earlier events raise its variance. */
  readonly raised: number;
  /** Its variance without any news of its own, or 0 if too little is known. */
  readonly variance: number;
}

export function expectationOf(volatility: Volatility, { closedMs, span, weight }: Move): Expectation {
  const { coefficients, aftermaths, bars, nightBars } = volatility;
  const forecast = forecastVariance(volatility);
  const raised = aftermathFactor(coefficients, aftermaths, bars, span);
  const variance =
    closedMs === undefined
      ? weight * forecast(0)
      : nightBars * nightLength(volatility, closedMs) * forecast(NIGHT_HORIZON);
  return { forecast, raised, variance: bars < WARM_UP_BARS ? 0 : raised * variance };
}

/** The mean activity that goes with a variance. */
function activityOf({ averages: { months, variance } }: Volatility, of: number): number {
  return (of * months.value) / variance.value;
}

/** Starts the aftermath of each event in a move, and keeps the move as a precedent. Returns the events' variance. */
function takeNews(state: Draft, { news, change, span }: Move, { forecast, variance }: Expectation): number {
  if (news.length === 0) return 0;
  const sized = news.map((event) => sizeNews(state, event));
  // Where events coincide, the largest gets the credit.
  const main = sized.reduce((a, b) => (b.value > a.value ? b : a));
  const { kind } = main.event;
  if (change !== undefined && variance > 0) {
    const pooled = pooledMove(state.coefficients.events[kind], usualDay(state));
    const ratio = Math.abs(change) / (MEAN_SIZE * Math.sqrt(pooled ** 2 + variance));
    state.precedents = [...state.precedents, { kind, of: 'move', ratio }];
  }
  const watch = { activity: activityOf(state, forecast(NIGHT_HORIZON)), seen: 0, pooled: 0 };
  const started = sized.map((each) => ({
    kind: each.event.kind,
    scale: each.aftermathScale,
    bars: state.bars + span,
    watch: each === main && variance > 0 ? watch : undefined,
  }));
  state.aftermaths = [...state.aftermaths.filter((each) => !isOver(each, state.bars)), ...started];
  return sized.reduce((sum, { value }) => sum + value ** 2, 0);
}

/** Compares the first hours after each event with its kind's pooled aftermath. */
function watchAftermaths(state: Draft, { activity, weight, span }: Move): void {
  if (!state.aftermaths.some(({ watch }) => watch)) return;
  state.aftermaths = state.aftermaths.map(({ kind, scale, bars, watch }) => {
    if (!watch) return { kind, scale, bars };
    const seen = watch.seen + activity / weight / watch.activity - 1;
    const pooled =
      watch.pooled + aftermathFactor(state.coefficients, [{ kind, scale: 1, bars }], state.bars, span) - 1;
    if (state.bars + span - bars < WATCHED_BARS)
      return { kind, scale, bars, watch: { activity: watch.activity, seen, pooled } };
    if (pooled > 0) state.precedents = [...state.precedents, { kind, of: 'aftermath', ratio: seen / pooled }];
    return { kind, scale, bars };
  });
}

function takeNight(
  state: Draft,
  move: Move,
  { forecast, variance }: Expectation,
  newsVariance: number,
): void {
  const { coefficients, aftermaths, sessionBars, nightBars } = state;
  const open = { bars: state.bars + 1, gap: 0, surprise: 0, usual: state.open.usual };
  if (variance > 0 && move.change !== undefined) {
    open.gap = clamp(move.change / Math.sqrt(variance + newsVariance), MAX_GAP);
    const score = clamp(open.gap, JUMP_DEVIATIONS);
    state.leverage = afterReturn(
      state.leverage,
      { score, weight: nightBars, span: 1 },
      forecast,
      sessionBars,
    );
    if (move.news.length === 0) {
      state.nights = [...state.nights.slice(-SESSIONS_KEPT), move.change * Math.sqrt(nightBars / variance)];
      state.nightBars = nightVariance(state);
    }
  }
  if (variance > 0 && move.activity > 0) {
    const expected = forecast(NIGHT_HORIZON) * aftermathFactor(coefficients, aftermaths, open.bars, 1);
    const logRatio = Math.log(move.activity / expected);
    if (open.usual.weight > 0) open.surprise = clamp(logRatio - open.usual.value, MAX_OPENING);
    open.usual = average(open.usual, logRatio, 1 / OPENING_HALF_LIFE_SESSIONS);
  }
  state.open = open;
  state.misses = { squared: state.misses.squared };
  state.aftermaths = aftermaths.filter((each) => !isOver(each, state.bars));
}

function takeStep(state: Draft, move: Move, { forecast, raised, variance }: Expectation): void {
  const { change = 0, activity, span, weight } = move;
  const exposure = weight * raised;
  if (variance > 0) {
    const score = change / Math.sqrt(variance);
    state.leverage = afterReturn(
      afterRange(state.leverage, activity / activityOf(state, variance), forecast),
      { score: clamp(score, JUMP_DEVIATIONS), weight, span },
      forecast,
      state.sessionBars,
    );
    state.jumps = afterScore(state.jumps, score);
    state.misses = afterSquare(
      state.misses,
      { square: change ** 2, exposure, span },
      forecast,
      state.sessionBars,
    );
  }
  watchAftermaths(state, move);
  const sample = {
    square: change ** 2 / exposure,
    activity: activity / exposure,
    span,
    ordinary: 1 / raised,
  };
  state.averages = afterSample(state.averages, sample, state);
}

/** Takes in some moves. One that holds an event is kept out of every ordinary estimate. */
export function afterMoves(volatility: Volatility, moves: readonly Move[]): Volatility {
  const state: Draft = { ...volatility };
  for (const move of moves) {
    const expected = expectationOf(state, move);
    const newsVariance = takeNews(state, move, expected);
    if (move.closedMs !== undefined) takeNight(state, move, expected, newsVariance);
    else if (move.news.length === 0) takeStep(state, move, expected);
    state.bars += move.span;
  }
  return state;
}
