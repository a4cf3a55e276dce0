import { type Calendar, type Session, parseTime } from '@bellwether/market';

/** When a session's clock shows `entry`, as HH:MM, if it does while open. */
export function entryTime({ open, close }: Session, entry: string, calendar: Calendar): number | undefined {
  // A session that runs round the clock spans two dates.
  return [open, close]
    .map((edge) => parseTime(`${new Date(edge).toISOString().slice(0, 10)}T${entry}`, calendar))
    .find((time) => open < time && time < close);
}

/** The last of so many sessions, counting this one. */
export function closeAfter(session: Session, sessions: number, calendar: Calendar): Session {
  let last = session;
  for (let held = 1; held < sessions; held++) last = calendar.nextSession(last.close);
  return last;
}
