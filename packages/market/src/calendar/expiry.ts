import { InputError } from '@bellwether/core-math';
import { BAR_MS } from '../bar.js';
import type { Calendar } from './calendar.js';
import { breakAt } from './session.js';
import { formatTime, parseTime } from './time.js';

/** When a contract expires: a date means that day's close, and a time must be the end of a bar in a session. */
export function parseExpiry(text: string, calendar: Calendar): number {
  const expiry = text.trim();
  const time = parseTime(expiry, calendar);
  const isDate = !expiry.includes(':');
  // A close ends the last bar of its session, though it is itself outside.
  const session = isDate ? calendar.sessionOn(expiry) : calendar.sessionAt(time - 1);

  if (!session) {
    const before = calendar.previousSession(time);
    const after = calendar.nextSession(time);
    const pause = isDate ? undefined : breakAt(after, time - 1);
    if (pause) {
      throw new InputError(
        `The expiry ${expiry} is in the market's break, from ${formatTime(pause.start)} to ${formatTime(pause.end)}. ` +
          'Give the start of the break, or a date alone to mean its close.',
      );
    }
    const closure = calendar.closureOn(expiry.slice(0, 10));
    throw new InputError(
      closure
        ? `The expiry ${expiry} has no session: it is ${closure}. The sessions either side are ${before.date} and ${after.date}.`
        : `The expiry ${expiry} is outside market hours, between the close at ${formatTime(before.close)} ` +
            `and the open at ${formatTime(after.open)}. Give a date alone to mean its close.`,
    );
  }
  if (isDate) return session.close;
  if (time % BAR_MS !== 0) {
    const next = formatTime(Math.ceil(time / BAR_MS) * BAR_MS);
    throw new InputError(
      `The expiry ${expiry} is not the end of a five-minute bar. The next one is ${next}.`,
    );
  }
  return time;
}
