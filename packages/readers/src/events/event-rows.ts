import { plainDocument } from '../dialects/dialect.js';
import { EVENT_DIALECTS } from '../dialects/index.js';
import { isBlank, isNumber, readNumber } from '../tables/cells/number.js';
import { cellReader, isNamedIn } from '../tables/column-names.js';
import { mistakenFile } from '../tables/mistaken-file.js';
import type { Report } from '../tables/report.js';
import { nestedRecords } from '../tables/rows/nested-records.js';
import { cellAt, type Row } from '../tables/rows/row.js';
import { readSections } from '../tables/sections.js';
import type { TableKind } from '../tables/table-kind.js';
import { type Column, type Layout, NAMES, layoutOf } from './columns.js';
import { isTiming, readEventTime } from './event-time.js';
import { kindNamed } from './parse-event.js';

export const MAX_ROWS = 200_000;

/** The cells of one event. */
export interface EventRow {
  readonly line: number;
  readonly symbol: string;
  readonly kind: string;
  readonly time: string;
  readonly value: string;
  readonly currency: string;
  /** Whether it is from a vendor's calendar, which the user did not write and may hold any company. */
  readonly isListed: boolean;
  /** Why the cells cannot be trusted to be in their columns. */
  readonly fault?: string;
}

const isColumn = isNamedIn(NAMES);
const cellsIn = cellReader(NAMES);

export function eventTable(title: string): TableKind {
  return {
    subject: 'events',
    needs: 'a kind and a time',
    isColumn,
    isTypical: (cell) => isColumn(cell) || !!kindNamed(cell) || !!readEventTime(cell),
    jsonRecords: (value) =>
      nestedRecords(plainDocument(value, EVENT_DIALECTS), (cells) => !!layoutOf({ cells }, title)),
  };
}

const ORDINARY =
  /^(|cd|(regular |ordinary )?cash([ _]dividends?)?|regular|recurring|ordinary|unknown|income|interim|final|monthly|quarterly|(semi-?)?annual)$/i;
const SPECIAL = /^(sc|special( cash)?|extra)$/i;
const NO_TIME = /^(time.not.supplied|time not supplied|tns|tas|tbd|tba|unknown|unspecified|dmh)$/i;

/** The kinds and values in a row of a vendor's calendar. A table of prices has a 0, or for a split a 1, on other days. */
function listedEvents(
  cells: Record<Column, string>,
  { listed, columns, isSparse }: Layout,
): Pick<EventRow, 'kind' | 'value'>[] {
  if (listed === 'earnings') return [{ kind: listed, value: cells.value }];
  const type = cells.dividendType || cells.kind;
  const isSpecial = SPECIAL.test(type) || /^(true|yes|1)$/i.test(cells.special);
  const cash =
    listed === 'dividend'
      ? cells.paid || (columns.dividend === undefined ? cells.value : cells.dividend)
      : '';
  const shares = cells.newShares && cells.oldShares && `${cells.newShares}:${cells.oldShares}`;
  const ratio = cells.split || shares || (listed === 'split' ? cells.value : '');
  const isNone = (kind: string, text: string, ...none: number[]): boolean =>
    isBlank(text) ? isSparse || kind !== listed : none.includes(readNumber(text, 'point'));
  return [
    ...(isNone('dividend', cash, 0)
      ? []
      : [{ kind: isSpecial ? 'special-dividend' : ORDINARY.test(type) ? 'dividend' : type, value: cash }]),
    ...(isNone('split', ratio, 0, 1) ? [] : [{ kind: 'split', value: ratio }]),
  ];
}

function eventsIn(row: Row, layout: Layout): EventRow[] {
  const { width, listed } = layout;
  const cells = cellsIn(row, layout.columns);
  // Between spaces, or typed one cell along, "amc" lands where the value goes.
  const [timing, value] = isTiming(cells.value) ? [cells.value, cellAt(row, width)] : ['', cells.value];
  const overflows = row.cells
    .slice(timing ? width + 1 : width)
    .some((extra) => isNumber(extra) || isTiming(extra));
  const isOwn =
    !listed ||
    (kindNamed(cells.kind) !== undefined && !cells.dividend && !cells.split && cells.special === '');
  const kinds = isOwn ? [{ kind: cells.kind, value }] : listedEvents({ ...cells, value }, layout);
  const isMixed = listed === 'dividend' && !isOwn && !isBlank(cells.earningsDate);
  const fault = overflows
    ? `It has ${row.cells.length} cells, not ${width}, as when a number or a date holds an unquoted comma.`
    : isMixed
      ? 'It gives both a report and a dividend. Give each a row of symbol,kind,time,value.'
      : undefined;
  return kinds.map((event) => {
    const dates =
      kindNamed(event.kind) === 'earnings'
        ? [cells.earningsDate, cells.date, cells.exDate]
        : [cells.exDate, cells.date];
    const clock = isBlank(cells.time) || NO_TIME.test(cells.time) ? '' : cells.time;
    const times = readEventTime(clock) ? [clock] : [dates.find(Boolean), clock];
    return {
      ...event,
      line: row.line,
      symbol: cells.symbol,
      time: [...times, timing].filter(Boolean).join(' '),
      currency: cells.currency,
      isListed: !isOwn,
      fault,
    };
  });
}

/** Whether a row has the makings of an event, and so must not be passed over as a title or a footer. */
function seemsEvent({ cells }: Row): boolean {
  const words = cells.flatMap((cell) => cell.split(/[\s,;|]+/));
  const isDated = [...cells, ...words].some((text) => readEventTime(text));
  return isDated && words.slice(0, 3).some(kindNamed);
}

const HEADERLESS: Layout = { columns: { symbol: 0, kind: 1, time: 2, value: 3 }, width: 4 };

function entriesOf(row: Row, layout: Layout): EventRow[] {
  return eventsIn(row, layout).filter(({ kind, time, isListed }) => {
    // A calendar's history may start before the years that are known here.
    if (isListed)
      return /\d\d/.test(time) && row.cells.filter(Boolean).length > 1 && !/^19[0-7]\d-/.test(time);
    return Boolean(kindNamed(kind) ?? readEventTime(time) ?? (kind && time)) || seemsEvent(row);
  });
}

/** The rows that are meant as events, sound or not. `name` is the file's. */
export async function eventRows(rows: readonly Row[], name: string, report: Report): Promise<EventRow[]> {
  const { sections, text, skipped } = await readSections([rows], {
    headerless: HEADERLESS,
    layoutOf: (row, heading) => layoutOf(row, heading) ?? layoutOf(row, name),
    entriesOf,
    limit: MAX_ROWS,
  });
  const [{ entries: above }, ...headed] = sections;
  // Above a header, only a row with a known kind is an event.
  const isEvent = ({ kind }: EventRow): boolean => kindNamed(kind) !== undefined;
  if (headed.length === 0 && !above.some(isEvent)) {
    throw mistakenFile(
      'events',
      [...rows.slice(0, 5), ...text],
      "Give the header symbol,kind,time,value and one event a row, or put earnings, dividends or splits in the file's name.",
    );
  }
  const titles = headed.length === 0 ? [] : above.filter((row) => !isEvent(row));
  for (const { line } of titles) skipped.add(line);
  if (skipped.count > 0)
    report.note('skipped-text', `Skipped rows that hold no event (${skipped.where(report)}).`);
  return [
    ...(headed.length === 0 ? above : above.filter(isEvent)),
    ...headed.flatMap(({ entries }) => entries),
  ];
}
