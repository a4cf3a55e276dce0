import { InputError, groupBy } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketQuotes,
  createCalendar,
  describeLeftOut,
  parseTime,
  usableQuotes,
} from '@bellwether/market';
import type { TableSource } from '../tables/containers/find-tables.js';
import { naming, refusal } from '../tables/errors.js';
import { readTables } from '../tables/read-table.js';
import { type Remarks, remarksOn } from '../tables/remarks.js';
import { Report } from '../tables/report.js';
import { type FileQuote, parseQuotes, type QuoteConventions } from './parse-quotes.js';
import { QUOTE_TABLE, type QuoteRow, quoteRows } from './quote-rows.js';
import { downloadsOf } from './snapshots.js';

export interface ReadMarketQuotesOptions extends QuoteConventions {
  /** Left out: `crypto` for a crypto exchange's contracts, and otherwise `nyse`. */
  readonly calendar?: Calendar;
  readonly signal?: AbortSignal;
}

export interface MarketQuoteFile extends Remarks {
  /** Oldest first. There is at least one, and none is empty. */
  readonly snapshots: MarketQuotes[];
}

function impliedCalendar([{ contract, expiry }]: readonly QuoteRow[]): Calendar {
  return createCalendar(/^\w+-\d\w+-/.test(contract) || expiry.includes('T08:00:00') ? 'crypto' : 'nyse');
}

function snapshotsOf(
  quotes: readonly FileQuote[],
  quotedAt: number | undefined,
  calendar: Calendar,
  report: Report,
): MarketQuotes[] {
  const newestUpdate = quotes.reduce((newest, { updated = 0 }) => Math.max(newest, updated), 0);
  if (quotedAt === undefined && newestUpdate === 0 && quotes.some(({ time }) => time === undefined)) {
    throw refusal(
      'The file does not say when its quotes were seen. Give that time, as in 2026-03-10T15:30.',
      { option: 'quotedAt' },
    );
  }
  const screened = [...groupBy(quotes, ({ symbol }) => symbol)].flatMap(([symbol, own]) => {
    const downloads = downloadsOf(own, quotedAt ?? newestUpdate);
    if (quotedAt !== undefined && downloads.length > 1) {
      throw refusal(
        `The file holds ${downloads.length} snapshots, each with its own time. Give no time of your own.`,
        { option: 'quotedAt' },
      );
    }
    return downloads.map(({ time: seen, quotes: raw }) => {
      const time = quotedAt ?? seen;
      const { quality } = raw[0];
      return {
        about: { ...(symbol !== undefined && { symbol }), time, ...(quality && { quality }) },
        ...usableQuotes(raw, time, calendar.market),
      };
    });
  });
  const leftOut = describeLeftOut(screened.map((snapshot) => snapshot.leftOut));
  const snapshots = screened
    .filter((snapshot) => snapshot.quotes.length > 0)
    .map(({ about, quotes }) => ({ ...about, quotes }));
  if (snapshots.length === 0) throw new InputError(`No quote can be used. ${leftOut}`);
  if (leftOut) report.note('unusable-quotes', leftOut);
  if (
    quotedAt === undefined &&
    snapshots.some(({ quality, time }) => quality === 'delayed' && calendar.sessionAt(time))
  ) {
    report.note(
      'delayed-quotes',
      'These quotes are delayed by some 15 minutes. To set them against the spot of their own time, give that time.',
      { option: 'quotedAt' },
    );
  }
  return snapshots.sort((a, b) => a.time - b.time);
}

/**
 * Reads option quotes as people get them: Cboe's CSV and JSON, yfinance, OptionsDX, Deribit, or any table with a
 * contract, a bid and an ask. The files of a folder or an archive, and the sheets of a workbook, are read as one.
 */
export async function readMarketQuotes(
  source: TableSource,
  options: ReadMarketQuotesOptions = {},
): Promise<MarketQuoteFile> {
  const whole = new Report();
  let { calendar } = options;
  const parts = await readTables(
    source,
    QUOTE_TABLE,
    async (batches, report) => {
      const rows = await quoteRows(batches, report);
      calendar ??= impliedCalendar(rows);
      return { calendar, quotes: parseQuotes(rows, calendar, options, report) };
    },
    whole,
    { signal: options.signal },
  );
  const market = parts[0].result.calendar;
  const quotedAt = options.quotedAt === undefined ? undefined : parseTime(options.quotedAt, market);
  const snapshots = await naming(typeof source === 'string' ? source : '', () =>
    snapshotsOf(
      parts.flatMap(({ result }) => result.quotes),
      quotedAt,
      market,
      whole,
    ),
  );
  return { snapshots, ...remarksOn(parts, whole) };
}
