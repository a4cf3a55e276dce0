import { excerpt } from '@bellwether/market';
import { type DecimalMark, decimalMarkOf, isNumber } from '../../tables/cells/number.js';
import { readTime } from '../../tables/cells/time.js';
import { zoneInLabel } from '../../tables/cells/zone-names.js';
import { refusal } from '../../tables/errors.js';
import type { Report } from '../../tables/report.js';
import { cellAt, type Row } from '../../tables/rows/row.js';
import { commonest } from '../../tables/votes.js';
import type { ReadBarsOptions } from '../options.js';
import { columnsByName, pricesByName } from './by-name.js';
import { columnsByValue } from './by-value.js';
import { findHeader, type Header } from './header.js';
import { meaningOf, PRICES } from './names.js';
import { findTimeColumns, type TimeColumns } from './time-columns.js';
import { lacksVolume, type PriceColumns, shareInRange, type ValueColumns } from './value-columns.js';

/** How to read the rows of a table. */
export interface Layout extends ValueColumns {
  readonly time: TimeColumns;
  readonly decimal: DecimalMark;
  /** Whether the first rows have no volume, as an index has none. Some vendors then write -1. */
  readonly lacksVolume: boolean;
  /** How many cells a row should have. */
  readonly width: number;
  /** The header as written; none if the table has none. */
  readonly names?: readonly string[];
  /** A zone that the header, the title or a column declares. */
  readonly zone?: string;
}

function decimalMark(rows: readonly Row[], prices: PriceColumns | undefined, report: Report): DecimalMark {
  const all = rows.flatMap(({ cells }) => cells).filter(isNumber);
  const ofPrices = prices ? rows.flatMap((row) => PRICES.map((price) => cellAt(row, prices[price]))) : all;
  const mark = decimalMarkOf(ofPrices) ?? decimalMarkOf(all);
  if (mark === 'comma') report.infer('decimal', mark, 'Read commas as decimal marks.');
  const doubtful = mark ? undefined : ofPrices.find((cell) => cell.includes(','));
  if (doubtful === undefined) return mark ?? 'point';
  throw refusal(
    `The comma in ${excerpt(doubtful)}, from ${report.unit} ${rows[0].line} on, could mark decimals or thousands. ` +
      'Say which: decimals are likelier.',
    { option: 'decimal', value: 'comma' },
    { option: 'decimal', value: 'point' },
  );
}

/** R and pandas may write row names with no heading over them, which leaves the header short. */
function aligned(header: Header, prices: PriceColumns, rows: readonly Row[], width: number): Header {
  const extra = width - header.names.length;
  if (extra <= 0) return header;
  const fit = (shift: number): number => {
    const [open, high, low, close] = PRICES.map((price) => prices[price] + shift);
    return shareInRange({ rows, decimal: 'point' }, { open, high, low, close });
  };
  return fit(extra) > fit(0)
    ? { ...header, names: [...Array<string>(extra).fill(''), ...header.names] }
    : header;
}

function declaredZone(title: readonly Row[], names: readonly string[], first: Row): string | undefined {
  const column = names.findIndex((name) => meaningOf(name).role === 'zone');
  const lines = title.map(({ cells }) => cells.join(' '));
  const labels = lines.flatMap((line) => /\b(?:time ?zone|times (?:are )?in)\b(.*)/i.exec(line)?.[1] ?? []);
  return [column < 0 ? '' : cellAt(first, column), ...labels].map(zoneInLabel).find(Boolean);
}

/** Works out a table's layout from its first rows, and returns those below the header. */
export function findLayout(
  firstRows: readonly Row[],
  options: ReadBarsOptions,
  report: Report,
): { layout?: Layout; body: Row[] } {
  const { header: written, title, body } = findHeader(firstRows);
  const given = options.columns ? { line: firstRows[0].line, names: options.columns } : written;
  const numeric = body.filter(({ cells }) => cells.filter(isNumber).length >= (given ? 2 : 4));
  const timed = numeric.filter(({ cells }) => cells.some((cell) => readTime(cell)));
  const rows = timed.length > numeric.length / 3 ? timed : numeric;
  if (rows.length === 0) return { body };
  const width = commonest(rows.map(({ cells }) => cells.length)) ?? 0;

  if (!given) {
    const time = findTimeColumns(rows, undefined, report);
    const decimal = options.decimal ?? decimalMark(rows, undefined, report);
    const values = columnsByValue({ rows, decimal }, time, report);
    return {
      body,
      layout: { ...values, time, decimal, width, lacksVolume: lacksVolume({ rows, decimal }, values) },
    };
  }
  const header = aligned(given, pricesByName(given, options.symbol, report), rows, width);
  const prices = pricesByName(header, options.symbol, report);
  const decimal = options.decimal ?? decimalMark(rows, prices, report);
  const values = columnsByName(header, prices, { rows, decimal }, report);
  const time = findTimeColumns(rows, header.names, report);
  const zone = time.zone ?? declaredZone(title, header.names, rows[0]);
  const fullWidth = options.columns ? Math.max(width, header.names.length) : header.names.length;
  return {
    body,
    layout: {
      ...values,
      time,
      decimal,
      zone,
      lacksVolume: lacksVolume({ rows, decimal }, values),
      width: fullWidth,
      names: written?.names,
    },
  };
}
