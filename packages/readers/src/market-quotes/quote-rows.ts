import { InputError } from '@bellwether/core-math';
import { excerpt, formatTime, plural } from '@bellwether/market';
import { isNumber } from '../tables/cells/number.js';
import { zoneInLabel } from '../tables/cells/zone-names.js';
import { NoRowsError } from '../tables/errors.js';
import { type Report, Tally } from '../tables/report.js';
import { cellAt, type Row } from '../tables/rows/row.js';
import type { TableKind } from '../tables/table-kind.js';
import { readCboeTime } from './cboe-time.js';
import { headerOf, isQuoteColumn, type QuoteColumns } from './columns.js';
import { jsonQuotes } from './json-quotes.js';

const MAX_QUOTES = 2_000_000;
const MAX_TITLE_ROWS = 200;

export const QUOTE_TABLE: TableKind = {
  subject: 'option quotes',
  needs: 'a contract, a bid and an ask',
  isColumn: isQuoteColumn,
  isTypical: (cell) => isNumber(cell) || isQuoteColumn(cell),
  jsonRecords: jsonQuotes,
};

/** The cells of one quote, each empty if the table lacks it. */
export interface QuoteRow extends Readonly<
  Record<
    | 'contract'
    | 'symbol'
    | 'expiry'
    | 'strike'
    | 'right'
    | 'bid'
    | 'ask'
    | 'time'
    | 'updated'
    | 'forward'
    | 'quality',
    string
  >
> {
  readonly line: number;
  /** The zone that the name of the time's column gives. */
  readonly zone?: string;
}

interface Layout {
  readonly columns: QuoteColumns;
  readonly width: number;
  readonly zone?: string;
  /** What Cboe's title says. */
  readonly title?: { readonly time: string; readonly quality: string };
}

function titleOf(rows: readonly Row[], report: Report): Layout['title'] {
  const cells = rows.map((row) => row.cells).findLast(([first]) => /^Date ?:/i.test(first));
  if (!cells) return undefined;
  const end = cells.findIndex((cell) => /^Bid ?:/i.test(cell));
  const written = cells
    .slice(0, end < 0 ? undefined : end)
    .join(', ')
    .replace(/^Date ?: ?/i, '');
  const time = readCboeTime(written);
  if (time === undefined)
    report.note('skipped-text', `Could not read the time in the title, ${excerpt(written)}.`);
  return { time: time === undefined ? '' : formatTime(time), quality: end < 0 ? '' : 'delayed' };
}

function quotesIn(row: Row, { columns, zone, title }: Layout): QuoteRow[] {
  const cell = (name: keyof QuoteColumns): string => cellAt(row, columns[name]);
  const symbol = cell('symbol');
  const time = cell('time');
  const isContract = !cell('contract') && /\d\d.*[CP]/i.test(symbol) && symbol.length > 9;
  const quote = {
    line: row.line,
    contract: isContract ? symbol : cell('contract'),
    symbol: (isNumber(cell('underlying')) ? '' : cell('underlying')) || (isContract ? '' : symbol),
    expiry: cell('expiry'),
    strike: cell('strike'),
    right: cell('right'),
    bid: cell('bid'),
    ask: cell('ask'),
    time: (/^\d\d?:/.test(time) ? `${cell('date')} ${time}` : time || cell('date')) || (title?.time ?? ''),
    zone,
    updated: cell('updated'),
    forward: cell('forward'),
    quality: title?.quality ?? cell('quality'),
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

/** The rows that are meant as quotes. A row of calls and puts gives one of each, and a header holds for the rows below it. */
export async function quoteRows(batches: AsyncIterable<Row[]>, report: Report): Promise<QuoteRow[]> {
  const quotes: QuoteRow[] = [];
  const skipped = new Tally();
  let layout: Layout | undefined;
  let title: Row[] = [];
  for await (const rows of batches) {
    for (const row of rows) {
      const found = layout ? quotesIn(row, layout) : [];
      if (
        layout &&
        found.some(
          ({ bid, ask, strike, contract }) =>
            isNumber(bid) || isNumber(ask) || isNumber(strike) || /^\S+\d{6}/.test(contract),
        )
      ) {
        if (row.cells.length > layout.width && row.cells.slice(layout.width).some(isNumber)) {
          throw new InputError(
            `Bad quote at ${report.unit} ${row.line}: it has ${row.cells.length} cells, not ${layout.width}, as when a number holds an unquoted comma.`,
          );
        }
        for (const { line } of title.splice(0)) skipped.add(line);
        quotes.push(...found);
        continue;
      }
      const columns = headerOf(row);
      if (columns) {
        layout = {
          columns,
          width: row.cells.length,
          zone: zoneInLabel(cellAt(row, columns.time)),
          title: titleOf(title, report) ?? layout?.title,
        };
        title = [];
      } else if (title.push(row) > MAX_TITLE_ROWS) for (const { line } of title.splice(0)) skipped.add(line);
    }
    if (!layout && skipped.count > 0) break;
    if (quotes.length > MAX_QUOTES)
      throw new InputError(`The file is over the limit of ${plural(MAX_QUOTES, 'quote')}. Split it by date.`);
  }
  if (quotes.length === 0) {
    throw new NoRowsError(
      'The file holds no option quotes. Give a header that names contract,bid,ask or expiry,strike,right,bid,ask, and one quote a row.',
    );
  }
  for (const { line } of title) skipped.add(line);
  if (skipped.count > 0)
    report.note('skipped-text', `Skipped text that is no quote (${skipped.where(report)}).`);
  return quotes;
}
