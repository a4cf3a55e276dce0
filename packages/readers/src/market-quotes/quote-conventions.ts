import { DAY_MS, dayOfDate, optionNamed } from '@bellwether/market';
import { readTime } from '../tables/cells/time.js';
import {
  type Conventions,
  type DateOrder,
  type Located,
  dateOrderOf,
  datesAmong,
  decimalOf,
  shownOrder,
  timeIn,
} from '../tables/conventions.js';
import type { Report } from '../tables/report.js';
import type { QuoteRow } from './quote-rows.js';

const SAMPLE_ROWS = 200;

function* cellsOf(rows: readonly QuoteRow[], texts: (row: QuoteRow) => string[]): Generator<Located<string>> {
  for (const row of rows) for (const value of texts(row)) yield { line: row.line, value };
}

/** The order in which a column of expiries agrees with the contracts' symbols. */
function orderOfExpiries(rows: readonly QuoteRow[]): DateOrder | undefined {
  for (const { contract, expiry } of rows.slice(0, 50 * SAMPLE_ROWS)) {
    const written = readTime(expiry);
    const day = dayOfDate(optionNamed(contract)?.expiry ?? '');
    const orders = (['mdy', 'dmy'] as const).filter(
      (order) => written && Math.floor(timeIn(written, order) / DAY_MS) === day,
    );
    if (orders.length === 1) return orders[0];
  }
  return shownOrder(datesAmong(cellsOf(rows, ({ expiry }) => [expiry])));
}

/** How a table of quotes writes its dates and numbers. */
export function conventionsOf(
  rows: readonly QuoteRow[],
  given: Conventions,
  report: Report,
): Required<Conventions> {
  const dates = datesAmong(
    cellsOf(rows, ({ contract, expiry, time, updated }) => [contract ? '' : expiry, time, updated]),
  );
  const withComma = rows.filter(({ bid, ask, strike }) => (bid + ask + strike).includes(','));
  const sample =
    withComma.length === 0 ? [] : [...withComma.slice(0, SAMPLE_ROWS), ...rows.slice(0, SAMPLE_ROWS)];
  return {
    dateOrder: dateOrderOf(dates, () => given.dateOrder ?? orderOfExpiries(rows), report),
    decimal: decimalOf(
      { values: [...cellsOf(sample, ({ bid, ask, strike }) => [bid, ask, strike])] },
      given.decimal,
      report,
    ),
  };
}
