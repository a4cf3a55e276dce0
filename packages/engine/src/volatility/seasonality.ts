import { BAR_MS, type Session, createCalendar, parseTime } from '@bellwether/feed';
import { type Day, isComplete, slotsIn } from '../history/day.js';
import { type SlotWeights, exposure } from './time-of-day.js';

/** Intraday seasonality: the variance that each slot of a given session carries, relative to an average bar's. */
export type Seasonality = (session: Session) => SlotWeights;

/** A statement's burst lasts this many bars, and fades by a factor e in `BURST_FADE` of them. */
const BURST_BARS = 24;
const BURST_FADE = 20;
/** The weight, in statements, of the prior that they do not move this stock. */
const PRIOR_STATEMENTS = 0.25;

const fading = Array.from({ length: BURST_BARS }, (_, bar) => Math.exp(-bar / BURST_FADE));
const BURST_SHAPE = fading.map((weight) => (weight * BURST_BARS) / fading.reduce((sum, each) => sum + each));

const newYork = createCalendar('nyse');

export function statementTimes(fedDays: readonly string[]): number[] {
  return fedDays.map((date) => parseTime(`${date}T14:00`, newYork));
}

function statementSlot({ open, close }: Session, statements: readonly number[]): number | undefined {
  const time = statements.find((statement) => open < statement && statement < close);
  return time === undefined ? undefined : (time - open) / BAR_MS;
}

function meanActivity({ steps }: Day, timeOfDay: SlotWeights, from: number, to: number): number {
  const within = steps.filter(({ slot }) => slot >= from && slot < to);
  return within.reduce((sum, step) => sum + step.activity / exposure(timeOfDay, step), 0) / within.length;
}

/** The log of how much livelier this stock has been after a statement than in the hours before it. */
function learnBurst(days: readonly Day[], timeOfDay: SlotWeights, statements: readonly number[]): number {
  const logRatios = days.filter(isComplete).flatMap((day) => {
    const slot = statementSlot(day.session, statements);
    if (slot === undefined) return [];
    const ratio =
      meanActivity(day, timeOfDay, slot, slot + BURST_BARS) / meanActivity(day, timeOfDay, 0, slot);
    return ratio > 0 && ratio < Infinity ? Math.log(ratio) : [];
  });
  return Math.max(logRatios.reduce((sum, each) => sum + each, 0) / (logRatios.length + PRIOR_STATEMENTS), 0);
}

/** The time of day, and on a Fed day the burst that this stock has shown on earlier ones. */
export function learnSeasonality(
  days: readonly Day[],
  timeOfDay: SlotWeights,
  statements: readonly number[],
  clustering: number,
): Seasonality {
  const excess = Math.expm1(clustering * learnBurst(days, timeOfDay, statements));
  return (session) => {
    const weights = timeOfDay.subarray(0, slotsIn(session));
    const start = statementSlot(session, statements);
    return start === undefined
      ? weights
      : weights.map((weight, slot) => weight * (1 + excess * (BURST_SHAPE[slot - start] ?? 0)));
  };
}
