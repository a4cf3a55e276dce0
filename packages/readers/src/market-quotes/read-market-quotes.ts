import { InputError, groupBy } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketQuotes,
  DAY_MS,
  MINUTE_MS,
  createCalendar,
  dayOfDate,
  describeLeftOut,
  optionNamed,
  parseExpiry,
  parseTime,
  usableQuotes,
} from '@bellwether/market';
import { plainRows } from '../dialects/dialect.js';
import { QUOTE_DIALECTS } from '../dialects/index.js';
import type { TableSource } from '../tables/containers/find-tables.js';
import { endOfTrading } from '../tables/conventions.js';
import { naming, refusal } from '../tables/errors.js';
import { readTables } from '../tables/read-table.js';
import { type Remarks, remarksOn } from '../tables/remarks.js';
import { Report } from '../tables/report.js';
import { type FileQuote, parseQuotes, type QuoteConventions } from './parse-quotes.js';
import { MAX_QUOTES, QUOTE_TABLE, type QuoteRow, quoteRows } from './quote-rows.js';
import { downloadsOf } from './snapshots.js';

export interface ReadMarketQuotesOptions extends QuoteConventions {
  /** Left out: `crypto` for a crypto exchange's contracts, and otherwise `nyse`. */
  readonly calendar?: Calendar;
  /** By how many minutes the quotes are older than their times, `quotedAt` included. */
  readonly quoteDelay?: number;
  readonly signal?: AbortSignal;
}

export interface MarketQuoteFile extends Remarks {
  /** Oldest first. There is at least one, and none is empty. */
  readonly snapshots: MarketQuotes[];
}

function impliedCalendar([{ contract, expiry, fileMarket }]: readonly QuoteRow[]): Calendar {
  if (fileMarket === 'nse') return createCalendar('nse');
  return createCalendar(/^\w+-\d\w+-/.test(contract) || expiry.includes('T08:00:00') ? 'crypto' : 'nyse');
}

const MAX_DELAY_MINUTES = 24 * 60;

/** A date alone means what it does in a file. */
function quotedTime(text: string, calendar: Calendar): number {
  const day = dayOfDate(text.trim());
  return Number.isNaN(day) ? parseTime(text, calendar) : endOfTrading(day * DAY_MS, calendar);
}

function snapshotsOf(
  quotes: readonly FileQuote[],
  options: ReadMarketQuotesOptions,
  calendar: Calendar,
  report: Report,
): MarketQuotes[] {
  const quotedAt = options.quotedAt === undefined ? undefined : quotedTime(options.quotedAt, calendar);
  const delayMs = Math.round((options.quoteDelay ?? 0) * MINUTE_MS);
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
      const time = (quotedAt ?? seen) - delayMs;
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
    options.quoteDelay === undefined &&
    snapshots.some(({ quality, time }) => quality === 'delayed' && calendar.sessionAt(time))
  ) {
    report.note(
      'delayed-quotes',
      'These quotes are delayed by some 15 minutes. To set them against the spot of their own time, give the delay.',
      { option: 'quoteDelay', value: '15' },
    );
  }
  return snapshots.sort((a, b) => a.time - b.time);
}

/**
 * Reads option quotes as people get them: a vendor's chain, or any table with a
 * contract, a bid and an ask. The files of a folder or an archive, and the sheets of a workbook, are read as one.
 */
export async function readMarketQuotes(
  source: TableSource,
  options: ReadMarketQuotesOptions = {},
): Promise<MarketQuoteFile> {
  const { quoteDelay = 0, quotedExpiry } = options;
  if (!(quoteDelay >= 0 && quoteDelay <= MAX_DELAY_MINUTES)) {
    throw refusal(`The quotes' delay must be from 0 to ${MAX_DELAY_MINUTES} minutes.`, {
      option: 'quoteDelay',
    });
  }
  const whole = new Report();
  let { calendar } = options;
  const parts = await readTables(
    source,
    QUOTE_TABLE,
    async (batches, report, { name }) => {
      const rows = await quoteRows(
        plainRows(batches, QUOTE_DIALECTS, { path: name, limit: MAX_QUOTES }, report),
        report,
      );
      calendar ??= impliedCalendar(rows);
      if (quotedExpiry !== undefined) {
        parseExpiry(quotedExpiry, calendar);
        if (rows.every(({ contract, expiry }) => expiry || optionNamed(contract))) {
          report.warn('unused-option', 'The quotes name their own expiries, so the one given was not used.', {
            option: 'quotedExpiry',
          });
        }
      }
      return { calendar, quotes: parseQuotes(rows, calendar, options, report) };
    },
    whole,
    { signal: options.signal },
  );
  const market = parts[0].result.calendar;

  const snapshots = await naming(typeof source === 'string' ? source : '', () =>
    snapshotsOf(
      parts.flatMap(({ result }) => result.quotes),
      options,
      market,
      whole,
    ),
  );
  return { snapshots, ...remarksOn(parts, whole) };
}
