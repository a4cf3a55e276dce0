import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketEvent,
  DAY_MS,
  dateOfDay,
  eventKey,
  isSameSymbol,
  plural,
  printable,
  someOf,
} from '@bellwether/market';
import type { TableSource } from '../tables/containers/find-tables.js';
import {
  type Conventions,
  DATE_ORDER_WORDS,
  type DateOrder,
  dateOrderOf,
  decimalOf,
  timeIn,
} from '../tables/conventions.js';
import { readTable } from '../tables/read-table.js';
import type { Remarks } from '../tables/remarks.js';
import { type Report, Tally } from '../tables/report.js';
import { allRows } from '../tables/rows/all-rows.js';
import { EVENT_TABLE, type EventRow, eventRows } from './event-rows.js';
import { readEventTime } from './event-time.js';
import { parseEvent } from './parse-event.js';

const MAX_ROWS = 200_000;

export interface ReadEventsOptions extends Conventions {
  readonly calendar: Calendar;
  /**
   * Keep only the events of these symbols, respelt as here, and those of every symbol. A bad row of any other
   * symbol, which may trade on another market, is then a warning.
   */
  readonly symbols?: readonly string[];
  readonly signal?: AbortSignal;
}

export interface EventFile extends Remarks {
  /** Oldest first. */
  readonly events: MarketEvent[];
  /** Where each event is written, such as "line 4". */
  readonly places: ReadonlyMap<MarketEvent, string>;
}

function conventionsOf(rows: readonly EventRow[], options: ReadEventsOptions, report: Report): Conventions {
  const dates = rows.flatMap(({ line, time }) => {
    const value = readEventTime(time)?.date;
    return value ? [{ line, value }] : [];
  });
  const bySessions = (): DateOrder | undefined => {
    const fitting = (['mdy', 'dmy'] as const).filter((order) =>
      dates.every(
        ({ value }) =>
          value.time === value.dayFirst ||
          options.calendar.sessionOn(dateOfDay(timeIn(value, order) / DAY_MS)),
      ),
    );
    if (fitting.length !== 1) return undefined;
    report.warn(
      'doubtful-date-order',
      `Only ${DATE_ORDER_WORDS[fitting[0]]} are all dates in sessions, so they were read so.`,
      { option: 'dateOrder' },
    );
    return fitting[0];
  };
  const values = rows.map(({ line, value }) => ({ line, value: value.replace(/\s*%$/, '') }));
  return {
    dateOrder: dateOrderOf(dates, () => options.dateOrder ?? bySessions(), report),
    decimal: decimalOf({ values }, options.decimal, report),
  };
}

function readRows(
  rows: readonly EventRow[],
  options: ReadEventsOptions,
  report: Report,
): Omit<EventFile, keyof Remarks> {
  const { calendar, symbols } = options;
  const conventions = conventionsOf(rows, options, report);
  const kept = new Map<string, [MarketEvent, string]>();
  const repeats = new Tally();
  const corrections = new Tally();
  const badOthers = new Tally();
  let firstFault = '';

  for (const row of rows) {
    const place = `${report.unit} ${row.line}`;
    const symbol = symbols?.find((wanted) => isSameSymbol(row.symbol, wanted));
    const isOther =
      symbols !== undefined && symbol === undefined && /^[^\s,;|]*[\p{L}\d][^\s,;|]*$/u.test(row.symbol);
    try {
      if (row.fault) throw new InputError(row.fault);
      const event = parseEvent({ ...row, symbol: symbol ?? row.symbol }, calendar, conventions);
      if (isOther) continue;
      const earlier = kept.get(eventKey(event, calendar))?.[0];
      if (earlier)
        (earlier.value === event.value && earlier.time === event.time ? repeats : corrections).add(row.line);
      kept.set(eventKey(event, calendar), [event, place]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!isOther) throw new InputError(`Bad event at ${place}: ${error.message}`);
      firstFault ||= `${place}: ${error.message}`;
      badOthers.add(row.line);
    }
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
  if (badOthers.count > 0) {
    report.warn(
      'bad-rows',
      `Skipped ${plural(badOthers.count, 'bad event')} of other symbols. The first is at ${firstFault}`,
    );
  }
  const places = new Map([...kept.values()].sort(([a], [b]) => a.time - b.time));
  const named = new Set([...places.keys()].map(({ symbol }) => symbol));
  const absent = symbols?.filter((symbol) => !named.has(symbol)) ?? [];
  if (absent.length > 0 && rows.some(({ symbol }) => symbol !== '')) {
    report.note('no-events', `No event names ${printable(someOf(absent))}.`);
  }
  return { events: [...places.keys()], places };
}

/** Reads a table of `symbol,kind,time,value` as people type or save it. A bad event is refused by its line. */
export async function readEvents(source: TableSource, options: ReadEventsOptions): Promise<EventFile> {
  return readTable(
    source,
    EVENT_TABLE,
    async (batches, report) => readRows(eventRows(await allRows(batches, MAX_ROWS), report), options, report),
    options.signal,
  );
}
