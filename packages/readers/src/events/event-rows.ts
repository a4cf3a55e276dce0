import { isNumber } from '../tables/cells/number.js';
import { type Columns, columnsNamed, isNamedIn } from '../tables/column-names.js';
import { NoRowsError } from '../tables/errors.js';
import { type Report, Tally } from '../tables/report.js';
import { nestedRecords } from '../tables/rows/nested-records.js';
import { cellAt, type Row } from '../tables/rows/row.js';
import type { TableKind } from '../tables/table-kind.js';
import { isTiming, readEventTime } from './event-time.js';
import { kindNamed } from './parse-event.js';

const NAMES = {
  symbol: ['symbol', 'ticker', 'underlying', 'stock', 'sym'],
  kind: ['kind', 'type', 'event', 'eventtype', 'action'],
  date: ['exdate', 'exdividenddate', 'date', 'eventdate', 'day'],
  time: ['time', 'datetime', 'timestamp', 'when', 'timing', 'hour'],
  value: ['value', 'amount', 'cashamount', 'cash', 'ratio'],
};

type EventColumns = Columns<keyof typeof NAMES>;

/** The cells of one event. */
export interface EventRow {
  readonly line: number;
  readonly symbol: string;
  readonly kind: string;
  readonly time: string;
  readonly value: string;
  /** Why the cells cannot be trusted to be in their columns. */
  readonly fault?: string;
}

const HEADERLESS: EventColumns = { symbol: 0, kind: 1, time: 2, value: 3 };

function headerOf(row: Pick<Row, 'cells'>): EventColumns | undefined {
  const columns = columnsNamed(row, NAMES);
  return columns.kind !== undefined && (columns.date ?? columns.time) !== undefined ? columns : undefined;
}

const isColumn = isNamedIn(NAMES);

export const EVENT_TABLE: TableKind = {
  subject: 'events',
  needs: 'a kind and a time',
  isColumn,
  isTypical: (cell) => isColumn(cell) || !!kindNamed(cell) || !!readEventTime(cell),
  jsonRecords: (value) => nestedRecords(value, (cells) => !!headerOf({ cells })),
};

function cellsOf(row: Row, columns: EventColumns, width: number): EventRow {
  const cell = (name: keyof typeof NAMES): string => cellAt(row, columns[name]);
  // Between spaces, or typed one cell along, "amc" lands where the value goes.
  const [timing, value] = isTiming(cell('value')) ? [cell('value'), cellAt(row, width)] : ['', cell('value')];
  const times = readEventTime(cell('time')) ? [cell('time')] : [cell('date'), cell('time')];
  const overflows = row.cells
    .slice(timing ? width + 1 : width)
    .some((extra) => isNumber(extra) || isTiming(extra));
  return {
    line: row.line,
    symbol: cell('symbol'),
    kind: cell('kind'),
    time: [...times, timing].filter(Boolean).join(' '),
    value,
    fault: overflows
      ? `It has ${row.cells.length} cells, not ${width}, as when a number or a date holds an unquoted comma.`
      : undefined,
  };
}

/** Whether a row has the makings of an event, and so must not be passed over as a title or a footer. */
function seemsEvent({ cells }: Row): boolean {
  const words = cells.flatMap((cell) => cell.split(/[\s,;|]+/));
  const isDated = [...cells, ...words].some((text) => readEventTime(text));
  return isDated && words.slice(0, 3).some(kindNamed);
}

/** The rows that are meant as events, sound or not. Each header holds for the rows below it. */
export function eventRows(rows: readonly Row[], report: Report): EventRow[] {
  const events: EventRow[] = [];
  const skipped = new Tally();
  const hasHeader = rows.some(headerOf);
  let columns = hasHeader ? undefined : HEADERLESS;
  let width = 4;
  for (const row of rows) {
    if (/^(#|\/\/)/.test(row.cells[0])) continue;
    const header = headerOf(row);
    if (header) {
      [columns, width] = [header, row.cells.length];
      continue;
    }
    const event = cellsOf(row, columns ?? HEADERLESS, width);
    const isEvent = columns
      ? (kindNamed(event.kind) ?? readEventTime(event.time) ?? (event.kind && event.time))
      : kindNamed(event.kind);
    if (isEvent || (columns && seemsEvent(row))) events.push(event);
    else skipped.add(row.line);
  }
  if (!hasHeader && !events.some(({ kind }) => kindNamed(kind))) {
    throw new NoRowsError(
      'The file holds no events. Give the header symbol,kind,time,value and one event a row.',
    );
  }
  if (skipped.count > 0)
    report.note('skipped-text', `Skipped text that is no event (${skipped.where(report)}).`);
  return events;
}
