import {
  type Calendar,
  type MarketEvent,
  DAY_MS,
  EXAMPLES,
  dateOfDay,
  eventKey,
  isOfCompany,
  isSameEvent,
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

/** Longer than any gap at which two events clash. */
const MONTH_MS = 31 * DAY_MS;

const dateOf = ({ time }: MarketEvent, { zone }: Calendar): string =>
  dateOfDay(zoneClock(zone).toWall(time) / DAY_MS);

/** Of two rows that give one event at one time, the later stands. */
function withoutRepeats(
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

  return [...kept.values()];
}

/** The events that stand, oldest first. Of two rows that give one event, on its date or on one that has moved, the later does. */
export function withoutRivals(
  written: readonly WrittenEvent[],
  calendar: Calendar,
  report: Report,
): WrittenEvent[] {
  const byMonth = new Map<string, WrittenEvent[]>();
  let clashes = 0;
  const latestFirst = withoutRepeats(written, calendar, report).sort((a, b) => b.line - a.line);
  const kept = latestFirst.filter((each) => {
    const { symbol, kind, time } = each.event;
    if (!isOfCompany(kind)) return true;
    const keys = [0, -1, 1].map((step) => `${Math.floor(time / MONTH_MS) + step} ${symbol ?? ''}`);
    const rival = keys
      .flatMap((key) => byMonth.get(key) ?? [])
      .find(({ event }) => isSameEvent(event, each.event));
    if (!rival) byMonth.set(keys[0], [...(byMonth.get(keys[0]) ?? []), each]);
    else if (++clashes <= EXAMPLES) {
      const [lost, won] = [each, rival].map(
        ({ event, line }) => `${dateOf(event, calendar)} (${report.unit} ${line})`,
      );
      const message = `For ${printable(symbol ?? 'every symbol')}, the ${kind} on ${lost} is too close to that on ${won}, which alone counts. Check that its date is right.`;
      report.add({ diagnostic: warning('event-clash', message, symbol === undefined ? {} : { symbol }) });
    }
    return !rival;
  });
  if (clashes > EXAMPLES)
    report.warn('event-clash', `Likewise for ${plural(clashes - EXAMPLES, 'more event')}.`);
  return kept.reverse().sort((a, b) => a.event.time - b.event.time);
}
