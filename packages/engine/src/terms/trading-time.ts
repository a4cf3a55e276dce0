import { opensAfterNight } from '@bellwether/forecast';
import { type Calendar, type Session, tradingPeriods } from '@bellwether/market';

const SESSIONS_A_NIGHT = 1 / 3;

function tradedWithin(session: Session, from: number, until: number): number {
  return tradingPeriods(session).reduce(
    (sum, { start, end }) => sum + Math.max(Math.min(end, until) - Math.max(start, from), 0),
    0,
  );
}

/** The time between two moments as a trader counts it: in full sessions, with a night or a weekend as a third of one. */
export function tradingTime(calendar: Calendar, from: number, until: number): number {
  let session = calendar.nextSession(from);
  // Two short sessions never come in a row.
  const full = Math.max(
    ...[session, calendar.previousSession(from)].map((each) => tradedWithin(each, 0, Infinity)),
  );
  let sessions = 0;
  for (; session.open <= until; session = calendar.nextSession(session.close)) {
    if (from < session.open && opensAfterNight(session, calendar)) sessions += SESSIONS_A_NIGHT;
    sessions += tradedWithin(session, from, until) / full;
  }
  return sessions;
}
