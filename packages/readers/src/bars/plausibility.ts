import {
  type Bar,
  type Calendar,
  BAR_MS,
  DAY_MS,
  Weekday,
  formatTime,
  plural,
  someOf,
  weekdayOf,
} from '@bellwether/market';
import type { Report } from '../tables/report.js';
import { isRunningTotal } from './columns/value-columns.js';
import { describeInterval } from './timing/interval.js';

/** Prices in billionths, as some binary formats store them, are whole and at least this large. */
const FIXED_POINT = 1e9;

/** A whole session of hourly bars has this many equal steps. */
const COARSE_RUN = 6;

function missingSessions(bars: readonly Bar[], calendar: Calendar): string[] {
  const missing: string[] = [];
  let session = calendar.nextSession(bars[0].time);
  for (const { time } of bars) {
    while (session.close <= time) {
      session = calendar.nextSession(session.close);
      if (session.close <= time) missing.push(session.date);
    }
  }
  return missing;
}

function coarseStretch(bars: readonly Bar[]): string | undefined {
  let step = 0;
  let run = 0;
  for (let index = 1; index < bars.length; index++) {
    const gap = bars[index].time - bars[index - 1].time;
    [step, run] = [gap, gap === step ? run + 1 : 1];
    if (step >= 3 * BAR_MS && run >= COARSE_RUN) {
      return `From ${formatTime(bars[index - run].time)} the rows look like ${describeInterval(step)} bars, but were read as five-minute bars with holes between.`;
    }
  }
  return undefined;
}

/** Warns of a file that trades when its market does not. `times` are those of all its rows. */
export function checkRows(times: Float64Array, calendar: Calendar, report: Report): void {
  const isStray = (time: number): boolean =>
    weekdayOf(Math.floor(time / DAY_MS)) === Weekday.Saturday && !calendar.sessionAt(time);
  if (times.filter(isStray).length > times.length / 12) {
    report.warn(
      'doubtful-market',
      `The file trades at weekends, but only ${calendar.market.toUpperCase()} hours were kept. The crypto market keeps all hours.`,
      { option: 'calendar', value: 'crypto' },
    );
  }
}

/** Reports what is legal but suggests that a history is not what its user takes it for. */
export function checkBars(bars: readonly Bar[], calendar: Calendar, report: Report): void {
  const missing = missingSessions(bars, calendar);
  if (missing.length > 0)
    report.note(
      'missing-sessions',
      `There are no bars for ${plural(missing.length, 'session')}: ${someOf(missing)}.`,
    );

  const coarse = coarseStretch(bars);
  if (coarse) report.warn('suspect-bars', coarse);

  if (bars.every(({ volume }) => volume === 0)) {
    report.note(
      'no-volume',
      'The bars have no volume, as an index has none, so it is taken as 0. If a column holds it, name the columns.',
      { option: 'columns' },
    );
  }
  if (isRunningTotal(bars.slice(0, 200).map(({ volume }) => volume))) {
    report.warn(
      'suspect-bars',
      "The volume moves one way from bar to bar, like a running total. The model needs each bar's own.",
    );
  }
  if (bars.every(({ close }) => close >= FIXED_POINT && Number.isInteger(close))) {
    report.warn(
      'suspect-bars',
      `Prices such as ${bars[0].close} look like fixed-point integers. If they are, export them as decimals.`,
    );
  }
}
