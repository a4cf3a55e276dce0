import { type Calendar, type LeftOutPosition, type Position, createCalendar } from '@bellwether/market';
import { plainRows } from '../dialects/dialect.js';
import { POSITION_DIALECTS } from '../dialects/index.js';
import type { TableSource } from '../tables/containers/find-tables.js';
import { type Conventions, dateOrderOf, datesAmong, decimalOf, shownOrder } from '../tables/conventions.js';
import { currencyIn, currencyOf } from '../tables/currency.js';
import { atRow } from '../tables/errors.js';
import { readTable } from '../tables/read-table.js';
import type { Remarks } from '../tables/remarks.js';
import type { Report } from '../tables/report.js';
import { allRows } from '../tables/all-rows.js';
import type { Row } from '../tables/rows/row.js';
import { readSections } from '../tables/sections.js';
import { commonest } from '../tables/votes.js';
import { bookSections } from './book-sections.js';
import { contractIn } from './contract-names.js';
import { signFirst } from './figures.js';
import { heldAtOf, latestRows } from './held-at.js';
import { dateColumn } from './history.js';
import { addedUp, withoutLots } from './lots.js';
import { type Setting, parsePosition } from './parse-position.js';
import { MAX_ROWS, POSITION_GRAMMAR, POSITION_TABLE, type PositionRow, checkWidth } from './position-rows.js';
import { sidesOf } from './sides.js';
import { checkTotals, checkValues } from './value-checks.js';

export interface ReadPositionsOptions extends Conventions {
  /** Whose listed terms and currency apply. Left out: `crypto` for a crypto exchange's contracts, and otherwise `nyse`. */
  readonly calendar?: Calendar | Pick<Calendar, 'market'>;
  readonly signal?: AbortSignal;
}

export interface PositionFile extends Remarks {
  /** One for each symbol, in the file's order. An option is spelt as `formatOptionSymbol` does. */
  readonly positions: Position[];
  readonly leftOut: LeftOutPosition[];
  /** When the book was as listed, in epoch milliseconds, if the file says. A date alone is that day's close. */
  readonly heldAt?: number;
}

function settingOf(rows: readonly PositionRow[], options: ReadPositionsOptions, report: Report): Setting {
  const dates = (
    own: readonly PositionRow[],
    ...columns: ('expiry' | 'heldAt' | 'acquired')[]
  ): ReturnType<typeof datesAmong> =>
    datesAmong(own.flatMap((row) => columns.map((column) => ({ line: row.line, value: row[column] }))));
  const unnamed = rows.filter(
    ({ contract, symbol, expiry }) => expiry && !contractIn(contract) && !contractIn(symbol),
  );
  const values = rows.flatMap(({ line, quantity }) => ({ line, value: signFirst(quantity) }));
  const strikes = rows.map(({ strike }) => strike);
  const beside = [...strikes, ...rows.slice(0, 200).flatMap(({ cells }) => cells.map(signFirst))];
  const market = options.calendar?.market;
  const currencies = rows.flatMap(({ currency }) => currencyIn(currency) ?? []);
  const usual = currencies.includes('USD') ? 'USD' : commonest(currencies);
  return {
    dateOrder: dateOrderOf(
      dates(unnamed, 'expiry'),
      () => options.dateOrder ?? shownOrder(dates(rows, 'expiry', 'heldAt', 'acquired')),
      report,
    ),
    decimal: decimalOf({ values, beside, areCounts: true }, options.decimal, report),
    market,
    currency: market === 'crypto' ? undefined : (currencyOf(market ?? '') ?? usual),
  };
}

async function readBook(
  table: readonly Row[],
  options: ReadPositionsOptions,
  report: Report,
): Promise<Omit<PositionFile, keyof Remarks>> {
  const { sections, text, skipped } = await readSections([table], POSITION_GRAMMAR);
  const books = bookSections(sections, text, report);
  const all = books.flatMap(({ entries }) => entries);
  for (const { line, role } of all) if (role !== 'position') skipped.add(line);
  if (skipped.count > 0)
    report.note('skipped-text', `Skipped titles, cash and totals (${skipped.where(report)}).`);

  const rows = latestRows(
    all.filter(({ role }) => role === 'position'),
    options.dateOrder,
    report,
  );
  const setting = settingOf([...rows], options, report);
  const listed = books.flatMap(({ layout, entries }) => {
    const own = entries.filter((row) => rows.has(row));
    for (const row of own) checkWidth(layout, row, report);
    const sides = sidesOf({ layout, entries: own }, report);
    return own.map((row, index) => ({
      row,
      layout,
      position: atRow('position', row.line, report, () =>
        parsePosition(row, layout, sides[index], setting, report),
      ),
    }));
  });
  const holdings = withoutLots(listed, new Map(books.map((book) => [book.layout, dateColumn(book)])), report);
  checkValues(holdings, setting.decimal, report);
  const byLine = new Map(holdings.map((holding) => [holding.row.line, holding]));
  for (const book of books) checkTotals(book, byLine, setting.decimal, report);

  const calendar = options.calendar && 'zone' in options.calendar ? options.calendar : createCalendar('nyse');
  const around = [...text, ...sections[0].entries];
  const heldAt = heldAtOf([...rows], around, options.dateOrder, calendar, report);
  return {
    positions: addedUp(
      holdings.filter(({ position }) => !('reason' in position)),
      report,
    ),
    leftOut: holdings.flatMap(({ position }) => ('reason' in position ? [position] : [])),
    ...(heldAt !== undefined && { heldAt }),
  };
}

/**
 * Reads a table of `symbol,quantity`, or a broker's export of positions. What is neither a stock nor a listed option is in
 * `leftOut`. Trades, lots under their total and footers never count, and a file that could be read as two books is refused.
 */
export async function readPositions(
  source: TableSource,
  options: ReadPositionsOptions = {},
): Promise<PositionFile> {
  return readTable(
    source,
    POSITION_TABLE,
    async (batches, report, { name }) => {
      const plain = plainRows(batches, POSITION_DIALECTS, { path: name, limit: MAX_ROWS }, report);
      return readBook(await allRows(plain, MAX_ROWS), options, report);
    },
    options.signal,
  );
}
