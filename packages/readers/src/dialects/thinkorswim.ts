import { closingRootOf, isTicker } from '@bellwether/market';
import { plainName } from '../tables/column-names.js';
import { type Row, cellAt } from '../tables/rows/row.js';
import { type TableDialect, hasNames, textIn, withColumns } from './dialect.js';

/** What one contract delivers, its series and its terms: 100 (Weeklys) 18 JUN 26 52.5 CALL. */
const OPTION =
  /^(?<delivers>\d.*?) (?<series>\(.*\) )?(?<date>\d\d? [A-Z]{3} \d\d) (?<am>\[AM\] )?(?<terms>\S+ (?:CALL|PUT))$/i;

const optionIn = (text: string): Partial<Record<string, string>> | undefined =>
  OPTION.exec(text.slice(0, 200))?.groups;

/** A weekly option on SPX is an SPXW, unless it is marked as settling in the morning. */
const rootOf = (underlying: string, isWeekly: boolean): string =>
  isWeekly && isTicker(underlying) ? closingRootOf(underlying, 'nyse') : underlying;

/** The platform writes 7/8/22 16:10:00 in every country. */
const isoTime = (text = ''): string =>
  text.replace(
    /^(\d\d?)\/(\d\d?)\/(?:20)?(\d\d)/,
    (_, month: string, day: string, year: string) => `20${year}-${month}-${day}`,
  );

const STATEMENT = /^(?:Position|Account) Statement for .* (?:on|through) (\d.*)$/;

const withDate = (rows: readonly Row[]): Row[] =>
  rows.map((row) => {
    const [, time] = textIn([row], STATEMENT);
    return time ? { line: row.line, cells: [`As of ${isoTime(time)}`] } : row;
  });

const isInstruments = hasNames('instrument', 'qty');

const isOption = (text: string): boolean => /\b(CALL|PUT)$/.test(text);

/** Whether a row's name is a company's, and not the next ticker. */
const isCompany = (text: string, underlying: string): boolean =>
  text === underlying || !(isOption(text) || /^\/|^[A-Z]{1,5}([./][A-Z])?$/.test(text));

/** A row with only a ticker names the underlying of the rows below it, and shares stand under the company's name. */
function withUnderlyings(rows: readonly Row[]): Row[] {
  let names: string[] = [];
  let underlying = '';
  let mayBeShares = false;
  return rows.flatMap((row, index) => {
    const plain = (symbol: string, multiplier = ''): Row[] => [
      { line: row.line, cells: [symbol, multiplier, ...row.cells] },
    ];
    if (isInstruments(row)) {
      names = row.cells.map(plainName);
      return plain('symbol', 'multiplier');
    }
    if (names.length === 0) return [row];
    const read = (of: Row | undefined): string[] =>
      ['instrument', 'qty'].map((name) => of?.cells[names.indexOf(name)] ?? '');
    const [instrument, quantity] = read(row);

    const option = optionIn(instrument);
    if (option) {
      const { delivers, series, date, am, terms } = option;
      mayBeShares = false;
      return quantity === '0'
        ? []
        : plain(`${rootOf(underlying, !!series && !am)} ${date} ${terms}`.trim(), delivers);
    }
    // The account's sums follow the table, with money where a quantity would be.
    if (quantity.includes('$')) return [];
    if (isOption(instrument)) return plain(instrument);
    if (mayBeShares && isCompany(instrument, underlying) && quantity !== '') {
      mayBeShares = false;
      return quantity === '0' ? [] : plain(underlying);
    }
    // Whatever this row is, the options below it are no longer known to be the last heading's.
    underlying = isTicker(instrument.replace(/^\//, '')) ? instrument : '';
    const [next, nextQuantity] = read(rows.at(index + 1));
    // Where only shares are held, the heading has their quantity too. One with no rows under it was folded on screen.
    const hasShares = isCompany(next, underlying) && /^[+-]?[\d,.]+$/.test(nextQuantity);
    mayBeShares =
      underlying !== '' && hasShares && (quantity === '' || quantity === '0' || quantity === nextQuantity);
    const isHeading = mayBeShares || (/^0?$/.test(quantity) && (underlying === '' || isOption(next)));
    if (isHeading) return [];
    return row.cells.filter(Boolean).length === 1 ? [row] : plain(instrument);
  });
}

/** The position statement and the account statement. */
export const thinkorswimStatement: TableDialect = {
  matches: (head) =>
    textIn(head, STATEMENT).length > 0 ||
    (head.some(isInstruments) && head.some(({ cells }) => cells.some(optionIn))),
  rewrite: (rows) => withUnderlyings(withDate(rows)),
};

const CHAIN = /^Stock quote and option quote for (\S+) on (.*)$/;

/** Each expiry's heading, with its days to go and what a contract delivers: 15 JUL 22 (7) 100 (Weeklys). */
const EXPIRY = /^\d\d? [A-Z]{3} \d\d +\(-?\d+\) +(\S+)(.*)$/;

/** The option chain of the Trade tab. */
export const thinkorswimChain: TableDialect = {
  matches: (head) => textIn(head, CHAIN).length > 0,
  rewrite(rows) {
    const [, symbol = '', time] = textIn(rows, CHAIN);
    const starts = rows.flatMap((row, index) => (EXPIRY.test(cellAt(row, 0)) ? [index] : []));
    return starts.flatMap((start, index) => {
      const [, delivers = '', series = ''] = textIn([rows[start]], EXPIRY);
      return withColumns(rows.slice(start + 1, starts[index + 1]), hasNames('exp', 'strike'), {
        root: () => rootOf(symbol, /\(\w+\)/.test(series) && !series.includes('[AM]')),
        quoteTime: () => isoTime(time),
        multiplier: () => delivers,
      });
    });
  },
};
