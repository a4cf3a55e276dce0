import { basename } from 'node:path';
import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketEvent,
  DAY_MS,
  dateOfDay,
  isDividend,
  isOfCompany,
  isSameSymbol,
  plural,
  printable,
  someOf,
} from '@bellwether/market';
import { plainRows } from '../dialects/dialect.js';
import { EVENT_DIALECTS } from '../dialects/index.js';
import type { TableSource } from '../tables/containers/find-tables.js';
import {
  type Conventions,
  DATE_ORDER_WORDS,
  type DateOrder,
  dateOrderOf,
  decimalOf,
  timeIn,
} from '../tables/conventions.js';
import { currencyIn, currencyOf } from '../tables/currency.js';
import { readTable } from '../tables/read-table.js';
import type { Remarks } from '../tables/remarks.js';
import { type Report, Tally } from '../tables/report.js';
import { allRows } from '../tables/all-rows.js';
import { type EventRow, MAX_ROWS, eventRows, eventTable } from './event-rows.js';
import { readEventTime } from './event-time.js';
import { kindNamed, parseEvent } from './parse-event.js';
import { type WrittenEvent, withoutRivals } from './rival-events.js';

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

/** The events that are wanted. A bad row refuses the file, unless it is of a symbol that nobody asked for. */
function parseRows(rows: readonly EventRow[], options: ReadEventsOptions, report: Report): WrittenEvent[] {
  const { calendar, symbols } = options;
  const conventions = conventionsOf(rows, options, report);
  const home = currencyOf(calendar.market);
  const written: WrittenEvent[] = [];
  const bad = new Tally();
  let firstFault = '';
  for (const row of rows) {
    const symbol = symbols?.find((wanted) => isSameSymbol(row.symbol, wanted));
    const isUnasked = symbol === undefined && /^[^\s,;|]*[\p{L}\d][^\s,;|]*$/u.test(row.symbol);
    try {
      if (row.fault) throw new InputError(row.fault);
      const event = parseEvent({ ...row, symbol: symbol ?? row.symbol }, calendar, conventions);
      const currency = currencyIn(row.currency) ?? home;
      if (isDividend(event.kind) && home && currency !== home)
        throw new InputError(`The dividend is in ${currency}. Give it in ${home}.`);
      if (!(isUnasked && symbols)) written.push({ event, line: row.line });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const fault = `${report.unit} ${row.line}: ${error.message}`;
      if (!(isUnasked && (symbols ?? row.isListed))) throw new InputError(`Bad event at ${fault}`);
      firstFault ||= fault;
      bad.add(row.line);
    }
  }
  if (bad.count > 0 && !symbols && written.length === 0) throw new InputError(`Bad event at ${firstFault}`);
  const whose = symbols ? ' of other symbols' : '';
  if (bad.count > 0)
    report.warn(
      'bad-rows',
      `Skipped ${plural(bad.count, 'bad event')}${whose}. The first is at ${firstFault}`,
    );
  return written;
}

/** A row with no symbol is for every symbol, which is seldom meant of a company's own event. */
function warnOfUnnamed(rows: readonly EventRow[], { symbols }: ReadEventsOptions, report: Report): void {
  if (symbols?.length === 1 && rows.every(({ symbol }) => symbol === '')) return;
  const unnamed = new Tally();
  for (const { line, symbol, kind } of rows) {
    const named = kindNamed(kind);
    if (/^-*$/.test(symbol) && named && isOfCompany(named)) unnamed.add(line);
  }
  if (unnamed.count === 0) return;
  const message = `A dividend, split or report with no symbol is taken for every symbol's (${unnamed.where(report)}). Give its symbol.`;
  report[!symbols && rows.every(({ symbol }) => symbol === '') ? 'note' : 'warn']('event-unnamed', message);
}

function readRows(
  rows: readonly EventRow[],
  options: ReadEventsOptions,
  report: Report,
): Omit<EventFile, keyof Remarks> {
  const kept = withoutRivals(parseRows(rows, options, report), options.calendar, report);
  warnOfUnnamed(rows, options, report);
  const named = new Set(kept.map(({ event }) => event.symbol));
  const absent = options.symbols?.filter((symbol) => !named.has(symbol)) ?? [];
  if (absent.length > 0 && rows.some(({ symbol }) => symbol !== '')) {
    report.note('no-events', `No event names ${printable(someOf(absent))}.`);
  }
  const places = new Map(kept.map(({ event, line }) => [event, `${report.unit} ${line}`]));
  return { events: [...places.keys()], places };
}

/** Reads a table of `symbol,kind,time,value` as people type or save it, or a vendor's calendar. A bad event is refused by its line. */
export async function readEvents(source: TableSource, options: ReadEventsOptions): Promise<EventFile> {
  return readTable(
    source,
    eventTable(typeof source === 'string' ? basename(source) : ''),
    async (batches, report, { name }) => {
      const table = await allRows(
        plainRows(batches, EVENT_DIALECTS, { path: name, limit: MAX_ROWS }, report),
        MAX_ROWS,
      );
      return readRows(await eventRows(table, basename(name), report), options, report);
    },
    options.signal,
  );
}
