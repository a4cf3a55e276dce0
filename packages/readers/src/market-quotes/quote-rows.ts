import { InputError } from '@bellwether/core-math';
import { isNumber } from '../tables/cells/number.js';
import { zoneInLabel } from '../tables/cells/zone-names.js';
import { mistakenFile } from '../tables/mistaken-file.js';
import type { Report } from '../tables/report.js';
import { cellAt, type Row } from '../tables/rows/row.js';
import { readSections } from '../tables/sections.js';
import type { TableKind } from '../tables/table-kind.js';
import { headerOf, isQuoteColumn, type QuoteColumns } from './columns.js';
import { jsonQuotes } from './json-quotes.js';

export const MAX_QUOTES = 2_000_000;

export const QUOTE_TABLE: TableKind = {
  subject: 'option quotes',
  needs: 'a contract, a bid and an ask',
  isColumn: isQuoteColumn,
  isTypical: (cell) => isNumber(cell) || isQuoteColumn(cell),
  jsonRecords: jsonQuotes,
};

type Term =
  'contract' | 'symbol' | 'root' | 'expiry' | 'fileExpiry' | 'strike' | 'right' | 'multiplier' | 'fileMarket';
type Figure = 'bid' | 'ask' | 'forward' | 'time' | 'updated' | 'quality';

/** The cells of one quote, each empty if the table lacks it. */
export interface QuoteRow extends Readonly<Record<Term | Figure, string>> {
  readonly line: number;
  /** The zone that the name of the time's column gives. */
  readonly zone?: string;
}

interface Layout {
  readonly columns: QuoteColumns;
  readonly width: number;
  readonly zone?: string;
}

function layoutOf(row: Row): Layout | undefined {
  const columns = headerOf(row);
  return columns && { columns, width: row.cells.length, zone: zoneInLabel(cellAt(row, columns.time)) };
}

/** Vendors put a contract's symbol under "symbol", and even under "optionroot". */
const isContract = (text: string): boolean => text.length > 9 && /\d\d.*[CP]/i.test(text);

function quotesIn(row: Row, { columns, zone }: Layout): QuoteRow[] {
  const cell = (name: keyof QuoteColumns): string => cellAt(row, columns[name]);
  const ticker = (text: string): string => (isContract(text) ? '' : text);
  const time = cell('time');
  const underlying = cell('underlying');
  const quote = {
    line: row.line,
    contract: cell('contract') || ([cell('symbol'), cell('root')].find(isContract) ?? ''),
    symbol: (underlying && isNumber(underlying) ? '' : underlying) || ticker(cell('symbol')),
    root: ticker(cell('root')),
    expiry: cell('expiry'),
    fileExpiry: cell('fileExpiry'),
    strike: cell('strike'),
    right: cell('right'),
    multiplier: cell('multiplier'),
    fileMarket: cell('fileMarket'),
    bid: cell('bid'),
    ask: cell('ask'),
    time: (/^\d\d?:/.test(time) ? `${cell('date')} ${time}` : time || cell('date')) || cell('fileTime'),
    zone,
    updated: cell('updated'),
    forward: cell('forward'),
    quality: cell('quality'),
  };
  const isWide = columns.callBid !== undefined && !quote.bid && !quote.ask && !quote.contract && !quote.right;
  if (!isWide) return [quote];
  return (['call', 'put'] as const).map((right) => ({
    ...quote,
    right,
    contract: cell(`${right}Contract`),
    bid: cell(`${right}Bid`),
    ask: cell(`${right}Ask`),
  }));
}

const seemsQuote = ({ bid, ask, strike, contract }: QuoteRow): boolean =>
  isNumber(bid) || isNumber(ask) || isNumber(strike) || /^\S+ *\d{6}/.test(contract);

/** The rows that are meant as quotes. A row of calls and puts gives one of each. */
export async function quoteRows(batches: AsyncIterable<Row[]>, report: Report): Promise<QuoteRow[]> {
  function entriesOf(row: Row, layout: Layout): QuoteRow[] {
    const found = quotesIn(row, layout);
    if (!found.some(seemsQuote) || /^totals?:?$/i.test(row.cells[0])) return [];
    if (row.cells.length > layout.width && row.cells.slice(layout.width).some(isNumber)) {
      throw new InputError(
        `Bad quote at ${report.unit} ${row.line}: it has ${row.cells.length} cells, not ${layout.width}, as when a number holds an unquoted comma.`,
      );
    }
    return found;
  }
  const { sections, text, skipped } = await readSections(batches, { layoutOf, entriesOf, limit: MAX_QUOTES });
  const quotes = sections.flatMap(({ entries }) => entries);
  if (quotes.length === 0) {
    throw mistakenFile(
      'option quotes',
      text,
      'Give a header that names contract,bid,ask or expiry,strike,right,bid,ask, and one quote a row.',
    );
  }
  if (skipped.count > 0)
    report.note('skipped-text', `Skipped text that is no quote (${skipped.where(report)}).`);
  return quotes;
}
