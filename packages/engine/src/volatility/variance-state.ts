import type { Step } from '../history/day.js';

/**
 * Running averages of the bars, with intraday seasonality divided out. Activity is only ever compared with
 * itself, so the scale of a forecast comes from returns alone, however a feed makes its highs and lows.
 */
export interface VarianceState {
  /** Of squared returns: over weeks, and evenly over the whole history. */
  readonly variance: Average;
  readonly longRun: Average;
  readonly activity: { readonly minutes: Average; readonly day: Average; readonly weeks: Average };
  /** The leverage effect: by what share recent selling has raised volatility, or buying lowered it. */
  readonly leverage: number;
  /** The standard deviation of one bar's activity, as a share of its mean. */
  readonly noise: number;
}

interface Average {
  readonly value: number;
  readonly weight: number;
}

/** Half-lives. */
const MINUTES_BARS = 4;
const DAY_SESSIONS = 1;
const WEEKS_SESSIONS = 10;
const LEVERAGE_SESSIONS = 2;

/** How much of each average's log ratio to the slowest carries into the next bar, and over how many sessions that fades. */
const CARRIES = [
  { average: 'minutes', carry: 0.46, fade: 1.6 },
  { average: 'day', carry: 0.4, fade: 10 },
] as const;
/** The forecast goes back to the long run over about this many sessions. */
const REVERSION_SESSIONS = 20;
/** Standard errors of an average that are put down to chance. */
const CHANCE = 3.5;
/** A run of flat bars, as in a halt, says no more than that activity has fallen to this share. */
const MIN_RATIO = 0.05;

/** A fall of one standard deviation over a session raises volatility by about this share. */
const LEVERAGE_PER_SESSION = 0.037;
export const MAX_LEVERAGE = 0.3;

const NOTHING: Average = { value: 0, weight: 0 };

export function emptyState(noise: number): VarianceState {
  return {
    variance: NOTHING,
    longRun: NOTHING,
    activity: { minutes: NOTHING, day: NOTHING, weeks: NOTHING },
    leverage: 0,
    noise,
  };
}

function average({ value, weight }: Average, sample: number, halfLives: number): Average {
  const total = weight * 0.5 ** halfLives + 1;
  return { value: value + (sample - value) / total, weight: total };
}

/** Over some bars, `leverage` becomes `kept × leverage − perChange × change`, with the change in a bar's deviations. */
export function leverageResponse(bars: number, sessionBars: number): { kept: number; perChange: number } {
  return {
    kept: 0.5 ** (bars / (LEVERAGE_SESSIONS * sessionBars)),
    perChange: LEVERAGE_PER_SESSION / Math.sqrt(sessionBars),
  };
}

/** A night moves the leverage effect and nothing else. */
export function afterChange(
  state: VarianceState,
  change: number,
  bars: number,
  sessionBars: number,
): VarianceState {
  const { kept, perChange } = leverageResponse(bars, sessionBars);
  const pushed =
    kept * state.leverage -
    (state.variance.value > 0 ? (perChange * change) / Math.sqrt(state.variance.value) : 0);
  return { ...state, leverage: Math.min(Math.max(pushed, -MAX_LEVERAGE), MAX_LEVERAGE) };
}

export function afterStep(
  state: VarianceState,
  { span, change, activity }: Step,
  exposure: number,
  sessionBars: number,
): VarianceState {
  const { minutes, day, weeks } = state.activity;
  const sessions = span / sessionBars;
  const averaged = {
    ...state,
    variance: average(state.variance, change ** 2 / exposure, sessions / WEEKS_SESSIONS),
    longRun: average(state.longRun, change ** 2 / exposure, 0),
    activity: {
      minutes: average(minutes, activity / exposure, span / MINUTES_BARS),
      day: average(day, activity / exposure, sessions / DAY_SESSIONS),
      weeks: average(weeks, activity / exposure, sessions / WEEKS_SESSIONS),
    },
  };
  return afterChange(averaged, change, span, sessionBars);
}

/** The variance of an average bar some sessions ahead, before seasonality and the leverage effect. */
export function forecastVariance(
  { variance, longRun, activity, noise }: VarianceState,
  sessionsAhead: number,
  clustering: number,
): number {
  if (variance.value === 0) return 0;
  let [belief, carried] = [clustering, 0];
  for (const { average: name, carry, fade } of CARRIES) {
    const { value, weight } = activity[name];
    const logRatio = Math.log(Math.max(value / activity.weeks.value, MIN_RATIO));
    carried += carry * Math.exp(-sessionsAhead / fade) * logRatio;
    // Even a stock that has never clustered is believed when it changes beyond chance.
    const chance = (CHANCE * noise) / Math.sqrt(2 * weight);
    if (Math.abs(logRatio) > chance) belief = Math.max(belief, 1 - (chance / logRatio) ** 4);
  }
  const reverted = -Math.expm1(-sessionsAhead / REVERSION_SESSIONS);
  return variance.value * (longRun.value / variance.value) ** reverted * Math.exp(belief * carried);
}
