import { InputError } from '@bellwether/core-math';
import { type Bar, type Calendar, type Session, barFault } from '@bellwether/market';

/**
 * Older bars are forgotten, which bounds the cost of a bar and what a restart must reload.
 * This many sessions hold an earnings night and at least two Fed days.
 */
export const SESSIONS_KEPT = 100;

/** One session's bars as they came, oldest first. */
export interface Received {
  readonly session: Session;
  readonly bars: readonly Bar[];
}

const FIELDS = ['time', 'open', 'high', 'low', 'close', 'volume'] as const;

export function sameBars(a: readonly Bar[], b: readonly Bar[]): boolean {
  return a === b || (a.length === b.length && a.every((bar, index) => sameBar(bar, b[index])));
}

function sameBar(a: Bar, b: Bar): boolean {
  return a === b || FIELDS.every((field) => a[field] === b[field]);
}

function groupBySession(
  bars: readonly Bar[],
  calendar: Calendar,
): Map<number, { session: Session; bars: Bar[] }> {
  const groups = new Map<number, { session: Session; bars: Bar[] }>();
  for (const [index, bar] of bars.entries()) {
    const fault = barFault(bar);
    if (fault) throw new InputError(`Bar ${index + 1} of ${bars.length} cannot be real: ${fault}`);
    const session = calendar.sessionAt(bar.time);
    if (!session) continue;
    const group = groups.get(session.open) ?? { session, bars: [] };
    group.bars.push(bar);
    groups.set(session.open, group);
  }
  return groups;
}

function merge(known: Received | undefined, arrival: Received): Received {
  const byTime = new Map([...(known?.bars ?? []), ...arrival.bars].map((bar) => [bar.time, bar]));
  const bars = [...byTime.values()].sort((a, b) => a.time - b.time);
  return known && sameBars(known.bars, bars) ? known : { session: arrival.session, bars };
}

/**
 * Files bars, which may come in any order, by session. A repeat replaces, and a bar outside the sessions is passed
 * over. A session that no new bar touched stays the same object.
 */
export function receive(sessions: readonly Received[], bars: readonly Bar[], calendar: Calendar): Received[] {
  const known = new Map(sessions.map((each) => [each.session.open, each]));
  for (const [open, arrival] of groupBySession(bars, calendar))
    known.set(open, merge(known.get(open), arrival));
  return [...known.values()].sort((a, b) => a.session.open - b.session.open).slice(-SESSIONS_KEPT);
}
