import { groupBy } from '@bellwether/core-math';
import {
  type Calendar,
  type LeftOutPosition,
  type Position,
  excerpt,
  optionNamed,
  plural,
} from '@bellwether/market';
import { type DecimalMark, decimalMarkOf } from '../tables/cells/number.js';
import { readTime } from '../tables/cells/time.js';
import type { TableSource } from '../tables/containers/find-tables.js';
import { type Conventions, dateOrderOf } from '../tables/conventions.js';
import { atRow } from '../tables/errors.js';
import { readTable } from '../tables/read-table.js';
import type { Remarks } from '../tables/remarks.js';
import type { Report } from '../tables/report.js';
import { allRows } from '../tables/rows/all-rows.js';
import type { Row } from '../tables/rows/row.js';
import { parsePosition, signFirst } from './parse-position.js';
import { POSITION_TABLE, type PositionRow, positionRows } from './position-rows.js';
import { withUnderlyings } from './thinkorswim.js';

const MAX_ROWS = 100_000;

export interface ReadPositionsOptions extends Conventions {
  /** Whose listed terms apply. Left out: `crypto` for a crypto exchange's contracts, and otherwise `nyse`. */
  readonly calendar?: Pick<Calendar, 'market'>;
  readonly signal?: AbortSignal;
}

export interface PositionFile extends Remarks {
  /** One for each symbol, in the file's order. An option is spelt as `formatOptionSymbol` does. */
  readonly positions: Position[];
  readonly leftOut: LeftOutPosition[];
  /** When the book was as listed, in epoch milliseconds, if the file says. */
  readonly heldAt?: number;
}

/** Quantities are mostly whole, so the prices beside them show the mark. With no sign of it, 1,000 is a thousand. */
function decimalIn(
  table: readonly Row[],
  rows: readonly PositionRow[],
  given: DecimalMark | undefined,
  report: Report,
): DecimalMark {
  const mark =
    decimalMarkOf(rows.flatMap(({ quantity, strike }) => [signFirst(quantity), strike])) ??
    given ??
    decimalMarkOf(table.slice(0, 200).flatMap(({ cells }) => cells));
  const doubtful = rows.find(({ quantity }) => {
    const [, separator, digits = ''] = /^\D?[1-9]\d{0,2}([.,])(\d{3})\D?$/.exec(quantity) ?? [];
    return separator === (mark === 'comma' ? ',' : '.') && (!mark || (!given && digits.endsWith('00')));
  });
  if (doubtful) {
    report.warn(
      'doubtful-decimal',
      `Read ${excerpt(doubtful.quantity)} on ${report.unit} ${doubtful.line} as a decimal. If the mark is for thousands, remove it.`,
    );
  }
  if (mark === 'comma') report.infer('decimal', mark, 'Read commas as decimal marks.');
  return mark ?? 'point';
}

function readRows(
  table: readonly Row[],
  options: ReadPositionsOptions,
  report: Report,
): Omit<PositionFile, keyof Remarks> {
  const rows = withUnderlyings(
    positionRows(table, report),
    table.slice(0, 5).some(({ cells }) => cells[0].startsWith('Position Statement for')),
  );
  const dates = rows.flatMap(({ line, symbol, expiry }) => {
    const value = optionNamed(symbol) ? undefined : readTime(expiry);
    return value ? [{ line, value }] : [];
  });
  const conventions = {
    dateOrder: dateOrderOf(dates, () => options.dateOrder, report),
    decimal: decimalIn(table, rows, options.decimal, report),
  };
  const parsed = rows.map((row) =>
    atRow('position', row.line, report, () => parsePosition(row, conventions, options.calendar?.market)),
  );
  const held = [
    ...groupBy(
      parsed.filter((position) => !('reason' in position)),
      ({ symbol }) => symbol,
    ),
  ];
  const repeated = held.filter(([, lots]) => lots.length > 1).length;
  if (repeated > 0)
    report.note('repeated-rows', `Added up the rows of ${plural(repeated, 'repeated symbol')}.`);
  return {
    positions: held.map(([symbol, lots]) => ({
      symbol,
      quantity: Number(lots.reduce((sum, { quantity }) => sum + quantity, 0).toFixed(10)),
    })),
    leftOut: parsed.filter((position) => 'reason' in position),
  };
}

/**
 * Reads a table of `symbol,quantity`, or the positions that Schwab, Fidelity, Interactive Brokers, tastytrade, E*Trade or
 * thinkorswim export. What is neither a stock nor a listed option is in `leftOut`. A bad quantity is refused by its line.
 */
export async function readPositions(
  source: TableSource,
  options: ReadPositionsOptions = {},
): Promise<PositionFile> {
  return readTable(
    source,
    POSITION_TABLE,
    async (batches, report) => readRows(await allRows(batches, MAX_ROWS), options, report),
    options.signal,
  );
}
