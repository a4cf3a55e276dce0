import { BAR_MS, type Bar, type Calendar, type Session } from '@bellwether/market';
import { decision } from './decision.js';

/** What one bar added since the bar before it. */
export interface Step {
  readonly bar: Bar;
  /** The bar's place in its session, from 0. */
  readonly slot: number;
  /** Slots since the bar before: more than 1 after a halt. */
  readonly span: number;
  readonly decision: number;
  /** The log return from close to close. */
  readonly change: number;
  /** The squared log range, counting the close before. It tracks variance with far less noise than `change`². */
  readonly activity: number;
}

/** What in the night before a session was no move of the market. */
export interface Night {
  /** The cash that went ex, per share of the newest bar. */
  readonly dividend: number;
  /** Such as "4-for-1", where no known split explains the jump. */
  readonly suspectedSplit?: string;
}

/** The bars of one session, oldest first: screened, and adjusted for known splits. */
export interface Day {
  readonly session: Session;
  readonly bars: readonly Bar[];
  /**
   * Where the market closes overnight, the first bar belongs to the night and is no step.
   * @internal
   */
  readonly steps: readonly Step[];
  /** @internal */
  readonly night: Night;
}

export function slotsIn({ open, close }: Session): number {
  return (close - open) / BAR_MS;
}

export function endOf(bar: Bar): number {
  return bar.time + BAR_MS;
}

export function newestBar({ bars }: Day): Bar {
  return bars[bars.length - 1];
}

export function opensAfterNight(session: Session, calendar: Calendar): boolean {
  return calendar.sessionAt(session.open - 1) === undefined;
}

export function createDay(session: Session, bars: readonly Bar[], night: Night, calendar: Calendar): Day {
  const steps = bars.map((bar, index): Step => {
    const before = index > 0 ? bars[index - 1] : { time: bar.time - BAR_MS, close: bar.open };
    return {
      bar,
      slot: (bar.time - session.open) / BAR_MS,
      span: (bar.time - before.time) / BAR_MS,
      decision: decision(bar),
      change: Math.log(bar.close / before.close),
      activity: Math.log(Math.max(bar.high, before.close) / Math.min(bar.low, before.close)) ** 2,
    };
  });
  return { session, bars, night, steps: opensAfterNight(session, calendar) ? steps.slice(1) : steps };
}

/** Fewer steps than this cannot support a fit. */
export const MIN_STEPS = 8;

/** Whether the bars reach across most of the session. Holes within do not matter. */
export function isComplete(day: Day): boolean {
  const covered = endOf(newestBar(day)) - day.bars[0].time;
  return day.steps.length >= MIN_STEPS && covered >= 0.75 * (day.session.close - day.session.open);
}
