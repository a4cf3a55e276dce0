import { memoiseWeakly } from '@bellwether/core-math';
import { type History, opensAfterNight, trailingVariances } from '@bellwether/forecast';
import { BAR_MS, YEAR_MS } from '@bellwether/market';
import type { Underlying } from './underlying.js';

const trailingOf = memoiseWeakly(({ days, calendar }: History) => trailingVariances(days, calendar));

/** The baseline's annual volatility to a later expiry: bars left × bar variance + nights left × night variance. */
export function baselineVolatility(
  { history, calendar }: Underlying,
  { time }: { readonly time: number },
  expiry: number,
): number {
  const { bar, night } = trailingOf(history);
  let variance = 0;
  for (let from = time; from < expiry;) {
    const session = calendar.nextSession(from);
    variance += (bar * (Math.min(session.close, expiry) - Math.max(session.open, from))) / BAR_MS;
    if (from <= session.open && opensAfterNight(session, calendar)) variance += night - bar;
    from = session.close;
  }
  return Math.sqrt(variance / ((expiry - time) / YEAR_MS));
}
