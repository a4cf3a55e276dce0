export interface Average {
  readonly value: number;
  readonly weight: number;
}

/**
 * Exponential averages of the bars, with seasonality and events divided out. Activity is only ever compared with
 * itself, so the scale of a forecast comes from returns alone, however a feed makes its highs and lows.
 */
export interface Averages {
  /** Of squared returns, over months. */
  readonly variance: Average;
  /** Of activity. */
  readonly minutes: Average;
  readonly hours: Average;
  readonly days: Average;
  readonly weeks: Average;
  readonly months: Average;
}

/** Half-lives. */
const MINUTES_BARS = 3;
const HOURS_BARS = 16;
const DAYS_SESSIONS = 1.5;
const WEEKS_SESSIONS = 8;
const MONTHS_SESSIONS = 50;

/**
 * In the averages over weeks and months, a bar counts for at most this many times the activity before it, which is a
 * move of about five deviations. So one jump cannot capture them, while a squeeze lifts its own ceiling with every bar.
 * The faster averages soon forget, and so keep a power of the rest: a real jump does raise the hours after it.
 */
export const MAX_SURPRISE = 12;

export const NO_AVERAGE: Average = { value: 0, weight: 0 };

export const NO_AVERAGES: Averages = {
  variance: NO_AVERAGE,
  minutes: NO_AVERAGE,
  hours: NO_AVERAGE,
  days: NO_AVERAGE,
  weeks: NO_AVERAGE,
  months: NO_AVERAGE,
};

export function average({ value, weight }: Average, sample: number, halfLives: number, share = 1): Average {
  const total = weight * Math.exp(-Math.LN2 * halfLives) + share;
  return { value: value + (share * (sample - value)) / total, weight: total };
}

export interface Sample {
  readonly square: number;
  readonly activity: number;
  readonly span: number;
  /** Its weight in the slow averages: less than 1 in the aftermath of an event. */
  readonly ordinary: number;
}

export function afterSample(
  { variance, minutes, hours, days, weeks, months }: Averages,
  { square, activity, span, ordinary }: Sample,
  { sessionBars, medianActivity }: { sessionBars: number; medianActivity: number },
): Averages {
  const ceiling = MAX_SURPRISE * Math.max(minutes.value, weeks.value, medianActivity);
  const kept = ceiling > 0 && activity > ceiling ? ceiling / activity : 1;
  const fast = Math.sqrt(Math.sqrt(kept)) * activity;
  const sessions = span / sessionBars;
  return {
    variance: average(variance, kept * square, sessions / MONTHS_SESSIONS, ordinary),
    minutes: average(minutes, fast, span / MINUTES_BARS),
    hours: average(hours, fast, span / HOURS_BARS),
    days: average(days, Math.sqrt(kept) * activity, sessions / DAYS_SESSIONS, ordinary),
    weeks: average(weeks, kept * activity, sessions / WEEKS_SESSIONS, ordinary),
    months: average(months, kept * activity, sessions / MONTHS_SESSIONS, ordinary),
  };
}
