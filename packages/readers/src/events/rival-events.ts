import {
  type Calendar,
  type MarketEvent,
  DAY_MS,
  EXAMPLES,
  dateOfDay,
  eventKey,
  isDividend,
  plural,
  printable,
  warning,
  zoneClock,
} from '@bellwether/market';
import { type Report, Tally } from '../tables/report.js';

/** An event, and the line that gives it. */
export interface WrittenEvent {
  readonly event: MarketEvent;
  readonly line: number;
}

/** A company's reports are never this close, and a date seldom moves further. */
const REPORT_GAP_DAYS = 20;

/** Whether two events of one symbol and kind, at different times, are one whose date moved. */
function isMoved(a: MarketEvent, b: MarketEvent, calendar: Calendar, isOneStock: boolean): boolean {
  const [first, second] = a.time < b.time ? [a, b] : [b, a];
  // Reports that are for every symbol may be of several large companies.
  if (a.kind === 'earnings')
    return (a.symbol !== undefined || isOneStock) && second.time - first.time < REPORT_GAP_DAYS * DAY_MS;
  return isDividend(a.kind) && calendar.previousSession(second.time).open === first.time;
}

const dateOf = ({ time }: MarketEvent, { zone }: Calendar): string =>
  dateOfDay(zoneClock(zone).toWall(time) / DAY_MS);

/** The events that stand. Of two rows that give the same event, on its date or on one that has moved, the later does. */
export function withoutRivals(
  written: readonly WrittenEvent[],
  calendar: Calendar,
  report: Report,
): WrittenEvent[] {
  const kept = new Map<string, WrittenEvent>();
  const repeats = new Tally();
  const corrections = new Tally();
  for (const each of written) {
    const key = eventKey(each.event, calendar);
    const earlier = kept.get(key)?.event;
    if (earlier)
      (earlier.value === each.event.value && earlier.time === each.event.time ? repeats : corrections).add(
        each.line,
      );
    kept.set(key, each);
  }
  if (repeats.count > 0)
    report.note(
      'repeated-rows',
      `Dropped ${plural(repeats.count, 'repeated event')} (${repeats.where(report)}).`,
    );
  if (corrections.count > 0) {
    report.warn(
      'replaced-rows',
      `Let ${plural(corrections.count, 'event')} replace an earlier one of the same symbol, kind and date (${corrections.where(report)}). ` +
        'For two dividends on one ex-date, give their sum.',
    );
  }

  const byTime = [...kept.values()].sort((a, b) => a.event.time - b.event.time);
  const isOneStock = written.every(({ event }) => event.symbol === undefined);
  const latest = new Map<string, WrittenEvent>();
  const dropped = new Set<WrittenEvent>();
  for (const each of byTime) {
    const { symbol, kind } = each.event;
    const series = `${symbol ?? ''}\n${kind}`;
    const before = latest.get(series);
    latest.set(series, each);
    if (!before || !isMoved(before.event, each.event, calendar, isOneStock)) continue;
    const [loser, winner] = before.line > each.line ? [each, before] : [before, each];
    latest.set(series, winner);
    if (dropped.add(loser).size > EXAMPLES) continue;
    const [lost, won] = [loser, winner].map(
      ({ event, line }) => `${dateOf(event, calendar)} (${report.unit} ${line})`,
    );
    const message = `The ${kind} of ${printable(symbol ?? 'every symbol')} on ${lost} and on ${won} are too close to be two. The later row stands: check that its date is right.`;
    report.add({ diagnostic: warning('event-moved', message, symbol === undefined ? {} : { symbol }) });
  }
  if (dropped.size > EXAMPLES)
    report.warn('event-moved', `Likewise for ${plural(dropped.size - EXAMPLES, 'more event')}.`);
  return byTime.filter((each) => !dropped.has(each));
}
