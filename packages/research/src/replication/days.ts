import { InputError } from '@bellwether/core-math';
import { decision } from '@bellwether/forecast';
import { type Bar, type Calendar, type Session, BAR_MS, YEAR_MS } from '@bellwether/market';

/** One session as the paper sees it: without its opening bar. */
export interface Day {
  readonly date: string;
  readonly bars: readonly Bar[];
  /** The price at 09:35: the opening bar's close, or else the first trade after it. */
  readonly firstPrice: number;
  /** d */
  readonly decisions: readonly number[];
  /** g, in percent: σ = 2.5 fits no other unit. */
  readonly changes: readonly number[];
}

const MIN_BARS = 5;

function sessionOn(calendar: Calendar, date: string): Session {
  const session = calendar.sessionOn(date);
  if (!session)
    throw new InputError(`${date} is ${calendar.closureOn(date) ?? 'closed'}: give a date with a session`);
  return session;
}

/** Every session from one date to another. Each must have bars, since the option lives through it. */
export function daysBetween(bars: readonly Bar[], calendar: Calendar, from: string, to: string): Day[] {
  if (from > to) throw new InputError(`The first session, ${from}, is after the last, ${to}: swap them`);
  const end = sessionOn(calendar, to).close;
  const days: Day[] = [];
  for (
    let session = sessionOn(calendar, from);
    session.close <= end;
    session = calendar.nextSession(session.close)
  ) {
    const { date, open, close } = session;
    const kept = bars.filter(({ time }) => time > open && time < close);
    if (kept.length < MIN_BARS) {
      throw new InputError(
        `${date} has ${kept.length} bars after its first, and needs ${MIN_BARS}: choose sessions that the bars cover${coverage(bars)}`,
      );
    }
    const changes = kept.map((bar) => 100 * (bar.close / bar.open - 1));
    const firstPrice = bars.find(({ time }) => time === open)?.close ?? kept[0].open;
    days.push({ date, bars: kept, firstPrice, decisions: kept.map(decision), changes });
  }
  return days;
}

function coverage(bars: readonly Bar[]): string {
  const dateOf = ({ time }: Bar): string => new Date(time).toISOString().slice(0, 10);
  return bars.length > 0 ? ` (${dateOf(bars[0])} to ${dateOf(bars[bars.length - 1])})` : '';
}

/** Calendar years from the start of the first bar: 0, and then the end of each bar. */
export function yearsOf(days: readonly Day[]): Float64Array {
  const bars = days.flatMap((day) => day.bars);
  return Float64Array.from([0, ...bars.map(({ time }) => (time + BAR_MS - bars[0].time) / YEAR_MS)]);
}
