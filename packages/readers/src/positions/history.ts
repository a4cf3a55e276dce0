import { InputError } from '@bellwether/core-math';
import { excerpt } from '@bellwether/market';
import { readDate } from '../tables/cells/date.js';
import { readTime } from '../tables/cells/time.js';
import { plainName, words } from '../tables/column-names.js';
import type { Report } from '../tables/report.js';
import { type Row, cellAt } from '../tables/rows/row.js';
import { columnName, unnamedColumns } from './columns.js';
import { HEADINGS, isHistoryList } from './headings.js';
import type { PositionRow, PositionSection } from './position-rows.js';

/** Columns that no table of positions has. */
const OF_TRADES = new Set(
  words(`exectime executiontime timeplaced placedtime filledtime filltime fillprice filledqty filled order orderid ordertype
    ordernumber orderdate orderstatus ordercreatedat tradeid execid ibexecid transactionid poseffect opencloseindicator
    settlementdate settledate rundate activitydate transactiondate transcode proceeds netamount principalamount tif timeinforce
    limitprice datesold saledate closedate closeddate dateclosed exitdate exitprice grossrate grossamount`),
);

/** Columns of trades, unless the table also values its rows as they stand now. */
const MOSTLY_OF_TRADES = /^(tradedate|transactiontype|activitytype|paydate)$/;
const OF_DATED_TRADES = /^(action|amount|transaction|activity|comm(issions?|fee)?|fees?)$/;
const OF_HOLDINGS =
  /^(m(ar)?ke?t(val|price)|(current|position)value|mark|netliq|unreali[sz]ed|(current|last)price)/;

const TRADED = /^(buy|sell|bought|sold|bot|sld|[bs]t[oc]|[bs])$|^(buy|sell)[ _]to[ _]|^you (bought|sold)/i;
const CLOSING = /^(buy|sell)[ _]to[ _](close|cover)/i;
const DONE = /^(filled|executed|cancell?ed|working|rejected|closed|expired|assigned|exercised)\b/i;

/** Dates that say nothing of when a row came about. */
const OTHER_DATE = /div|earn|pay|updat|creat|matur|exp|last|spot|period/;

export const isHistoryRow = ({ heading, list }: PositionRow): boolean =>
  HEADINGS.history.test(heading) || isHistoryList(list);

const namesOf = ({ layout }: PositionSection): string[] => layout.header?.cells.map(plainName) ?? [];

const isValued = (section: PositionSection): boolean =>
  namesOf(section).some((name) => OF_HOLDINGS.test(name));

/** A column that dates each row, though not as a book or a lot is dated. */
export function dateColumn(section: PositionSection): number | undefined {
  const { layout, entries } = section;
  const names = namesOf(section);
  return unnamedColumns(layout, entries).find((index) => {
    const name = names.at(index) ?? '';
    // Eight digits alone may be an account's number.
    const isDate = (text: string): boolean =>
      (/\D/.test(text) || /date|time/.test(name)) && !!readDate(text) && !!readTime(text);
    return !OTHER_DATE.test(name) && entries.some((row) => isDate(cellAt(row, index)));
  });
}

function columnWith(pattern: RegExp, { layout, entries }: PositionSection): number | undefined {
  const { side, type } = layout.columns ?? {};
  const isIn =
    (index: number) =>
    (row: Row): boolean =>
      pattern.test(cellAt(row, index));
  // A lone letter may be a grade, and BTC a coin.
  const isTelling = (index: number): boolean =>
    index === side || entries.some((row) => isIn(index)(row) && !/^(b|btc)$/i.test(cellAt(row, index)));
  return [side, type, ...unnamedColumns(layout, entries)].find(
    (index) => index !== undefined && entries.some(isIn(index)) && isTelling(index),
  );
}

/** What shows a table, or a part of it, to be history and not a book. */
interface History {
  readonly line: number;
  readonly why: string;
  readonly isWhole: boolean;
  /** Otherwise it could also be a book that someone has dated. */
  readonly isSure: boolean;
}

/** `held` is the section without the rows that stand under a heading of history. */
export function historyIn(section: PositionSection, held: PositionSection): History | undefined {
  const { layout, entries } = section;
  const names = namesOf(held);
  const named = (test: (name: string, index: number) => boolean): number | undefined =>
    names.some(test) ? names.findIndex(test) : undefined;
  const isOver = (name: string, index: number): boolean =>
    /^(status|state)$/.test(name) &&
    !names.includes('leftout') &&
    held.entries.some((row) => DONE.test(cellAt(row, index)));
  const sure = named((name) => OF_TRADES.has(name)) ?? named(isOver) ?? columnWith(CLOSING, held);
  const dated =
    dateColumn(held) === undefined
      ? undefined
      : (columnWith(TRADED, held) ?? named((name) => OF_DATED_TRADES.test(name)));
  const likely = isValued(held) ? undefined : (named((name) => MOSTLY_OF_TRADES.test(name)) ?? dated);
  const column = sure ?? likely;
  const row = entries.find(isHistoryRow);
  if (column === undefined) {
    return (
      row && {
        line: row.line,
        why: `it stands under ${excerpt(row.list.trim() || row.heading)}`,
        isWhole: held.entries.length === 0,
        isSure: true,
      }
    );
  }
  const { line } = layout.header ?? entries[0];
  return {
    line,
    why: `it has ${columnName(layout, column)}`,
    isWhole: true,
    isSure: sure !== undefined || held.entries.length === 0,
  };
}

/** Beside another book, a table that alone has dates, or buys and sells, may be history. So may any dated one in a file that `hasHistory`. */
export function checkAlike(books: readonly PositionSection[], hasHistory: boolean, { unit }: Report): void {
  const headers = books.map((section) => new Set(namesOf(section)));
  const shared = new Set(
    headers.reduce((names, own) => names.filter((name) => own.has(name)), [...(headers.at(0) ?? [])]),
  );
  for (const section of books) {
    const dates = dateColumn(section);
    const isOwn = (index: number | undefined): boolean =>
      books.length > 1 && index !== undefined && !shared.has(namesOf(section)[index]);
    const odd =
      [dates, columnWith(TRADED, section)].find(isOwn) ??
      (hasHistory && !isValued(section) ? dates : undefined);
    if (odd === undefined) continue;
    throw new InputError(
      `The table from ${unit} ${section.entries[0].line} may be trades or lots, since it has ${columnName(section.layout, odd)} . ` +
        'Remove it if so, or else give all positions under one header.',
    );
  }
}
