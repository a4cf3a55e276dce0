import {
  MINUTE_MS,
  createCalendar,
  excerpt,
  formatOptionSymbol,
  formatTime,
  zoneClock,
} from '@bellwether/market';
import { readTime } from '../tables/cells/time.js';
import type { Report } from '../tables/report.js';
import { isArray, isObject } from '../tables/rows/nested-records.js';
import type { Row } from '../tables/rows/row.js';
import { readCboeTime } from './cboe-time.js';
import { type DocumentDialect, type TableDialect, hasNames, withColumns } from './dialect.js';

/** "Date: July 9, 2022 at 5:28 PM EDT" today, and "Jul 08 2022 @ 17:05 ET" in the older .dat files. */
const isTitle = ({ cells }: Row): boolean => /^Date ?:|^\w{3} \d\d? \d{4} @ /i.test(cells[0]);

function titleOf({ cells }: Row, report: Report): { time: string; quality: string } {
  const end = cells.findIndex((cell) => /^Bid( ?:|$)/i.test(cell));
  const written = cells
    .slice(0, end < 0 ? undefined : end)
    .filter(Boolean)
    .join(', ')
    .replace(/^Date ?: ?/i, '');
  const time = readCboeTime(written);
  if (time === undefined)
    report.note('skipped-text', `Could not read the time in the title, ${excerpt(written)}.`);
  return {
    time: time === undefined ? '' : formatTime(time),
    quality: end < 0 && !written.includes('@') ? '' : 'delayed',
  };
}

/** 18 Dec 100.00 (SPX1821L100): the year, the day, and a letter for the month and the right. A suffix names one exchange. */
const OLD_NAME = /^\d\d \w{3} [\d.]+ \(([A-Z]+\d?)(\d\d)(\d\d)([A-X])([\d.]+)(?:-\w+)?\)$/;

function withSymbol(cell: string): string {
  const match = OLD_NAME.exec(cell);
  if (!match) return cell;
  const [, root, year, day, letter, strike] = match;
  const index = letter.charCodeAt(0) - 'A'.charCodeAt(0);
  const expiry = `20${year}-${String((index % 12) + 1).padStart(2, '0')}-${day}`;
  return formatOptionSymbol({ root, expiry, strike: Number(strike), right: index < 12 ? 'call' : 'put' });
}

/** The first row of a contract is the best of all exchanges, and any more are of one each. */
function withSymbols(rows: readonly Row[]): Row[] {
  const seen = new Set<string>();
  return rows.flatMap((row) => {
    if (!OLD_NAME.test(row.cells[0])) return [row];
    const cells = row.cells.map(withSymbol);
    return seen.size < seen.add(cells[0]).size ? [{ ...row, cells }] : [];
  });
}

const isHeader = ({ cells }: Row): boolean =>
  ['bid', 'ask'].every((side) => cells.some((cell) => cell.toLowerCase() === side));

/** The table of delayed quotes on Cboe's site. */
export const cboeTable: TableDialect = {
  matches: (head) => head.some(isTitle),
  rewrite(rows, _, report) {
    const starts = rows.flatMap((row, index) => (isTitle(row) ? [index] : []));
    return starts.flatMap((start, index) => {
      const { time, quality } = titleOf(rows[start], report);
      const own = withSymbols(rows.slice(start + 1, starts[index + 1]));
      return withColumns(own, isHeader, { fileTime: () => time, quality: () => quality });
    });
  },
};

/** Its timestamp has no zone. It is UTC, unless that puts it before the underlying's last trade, in New York's time. */
export const cboeDocument: DocumentDialect = ({ timestamp, data }) => {
  if (typeof timestamp !== 'string' || !isObject(data) || !isArray(data.options)) return undefined;
  const [seen, traded] = [timestamp, data.last_trade_time].map((time) => readTime(String(time)));
  const isLocal = seen && traded && seen.time < zoneClock('America/New_York').toInstant(traded.time);
  const zone = isLocal ? ' America/New_York' : 'Z';
  const time = seen?.kind === 'wall' ? timestamp + zone : timestamp;
  return [{ time, quality: 'delayed', symbol: data.symbol, options: data.options }];
};

const isDataShop = hasNames('quotedate', 'bid1545', 'ask1545');

/** DataShop's daily summary. Its quotes of 15:45 are used, since those at the day's end are of 16:15 for some funds. */
export const cboeDataShop: TableDialect = {
  matches: (head) => head.some(isDataShop),
  rewrite(rows) {
    const nyse = createCalendar('nyse');
    return withColumns(rows, isDataShop, {
      bid: (cell) => cell('bid1545'),
      ask: (cell) => cell('ask1545'),
      quoteTime(cell) {
        const session = /^\d{4}-\d\d-\d\d$/.test(cell('quotedate'))
          ? nyse.sessionOn(cell('quotedate'))
          : undefined;
        // On a half day they are of 12:45.
        return session ? formatTime(session.close - 15 * MINUTE_MS) : '15:45 ET';
      },
    });
  },
};
