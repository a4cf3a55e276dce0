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

/** The column that shows a table to be of trades or orders, if one does. */
function tradeColumn(section: PositionSection): number | undefined {
  const names = namesOf(section);
  const named = (test: (name: string, index: number) => boolean): number | undefined =>
    names.some(test) ? names.findIndex(test) : undefined;
  const isOver = (name: string, index: number): boolean =>
    /^(status|state)$/.test(name) &&
    !names.includes('leftout') &&
    section.entries.some((row) => DONE.test(cellAt(row, index)));
  const sure = named((name) => OF_TRADES.has(name)) ?? named(isOver) ?? columnWith(CLOSING, section);
  if (sure !== undefined || names.some((name) => OF_HOLDINGS.test(name))) return sure;
  const likely = named((name) => MOSTLY_OF_TRADES.test(name));
  if (likely !== undefined || dateColumn(section) === undefined) return likely;
  return columnWith(TRADED, section) ?? named((name) => OF_DATED_TRADES.test(name));
}

/** Where a table, or a part of it, is history and not a book, and what shows that. */
export function historyIn(
  section: PositionSection,
  held: PositionSection,
): { line: number; why: string; isWhole: boolean } | undefined {
  const { layout, entries } = section;
  const column = tradeColumn(held);
  if (column !== undefined)
    return {
      line: (layout.header ?? entries[0]).line,
      why: `it has ${columnName(layout, column)}`,
      isWhole: true,
    };
  const row = entries.find(isHistoryRow);
  return (
    row && {
      line: row.line,
      why: `it stands under ${excerpt(row.list.trim() || row.heading)}`,
      isWhole: held.entries.length === 0,
    }
  );
}

/** Beside a table that plainly is a book, one that alone has dates or buys and sells may be its history. */
export function checkAlike(books: readonly PositionSection[], { unit }: Report): void {
  const headers = books.map((section) => new Set(namesOf(section)));
  const shared = new Set(
    headers.reduce((names, own) => names.filter((name) => own.has(name)), [...(headers.at(0) ?? [])]),
  );
  for (const section of books.length > 1 ? books : []) {
    const odd = [dateColumn(section), columnWith(TRADED, section)].find(
      (index) => index !== undefined && !shared.has(namesOf(section)[index]),
    );
    if (odd === undefined) continue;
    throw new InputError(
      `The table from ${unit} ${section.entries[0].line} may be trades or lots, since it has ${columnName(section.layout, odd)} and another has not. ` +
        'Remove it if so, or else give all positions under one header.',
    );
  }
}
