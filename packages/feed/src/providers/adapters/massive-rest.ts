import { DAY_MS } from '@bellwether/market';
import { z } from 'zod';
import { spans, withQuery } from '../environment.js';
import type {
  CorporateAction,
  HistoryQuery,
  ProviderQuote,
  Page,
  Part,
  Advice,
  Resource,
} from '../provider.js';
import { foreignDividend, unpriced } from './action-rows.js';
import { historyPricesSchema, toPart } from './prices.js';

/** Four weeks of minutes fit in the largest page. */
const QUERY_SPAN_MS = 28 * DAY_MS;
export const CHECK_KEY = 'check MASSIVE_API_KEY, and that your plan includes';

const pageSchema = z.object({
  status: z.enum(['OK', 'DELAYED']),
  results: z.array(z.unknown()).nullish(),
  next_url: z.url().nullish(),
});
const rowSchema = historyPricesSchema.extend({ t: z.number() });
const dividendSchema = z.object({
  ex_dividend_date: z.iso.date(),
  cash_amount: z.number(),
  currency: z.string().nullish(),
  frequency: z.number().nullish(),
  distribution_type: z.string().nullish(),
});
const splitSchema = z.object({ execution_date: z.iso.date(), split_from: z.number(), split_to: z.number() });
const snapshotSchema = z.object({
  details: z.object({ ticker: z.string() }),
  last_quote: z
    .object({
      bid: z.number().nullable(),
      ask: z.number().nullable(),
      last_updated: z.number(),
      timeframe: z.string(),
    })
    .partial()
    .nullish(),
});

/** Tickers are case-sensitive, and in capitals but for the mark of a preferred share, a right or a warrant: BACpB. */
export const tickerOf = (symbol: string): string =>
  /^[A-Z]+[prw][A-Z]?$/.test(symbol) ? symbol : symbol.toUpperCase();

export const adviceFor =
  (what: string): Advice =>
  (status) =>
    status === 401 || status === 403
      ? `access was refused: ${CHECK_KEY} ${what}`
      : 'the request was refused: check the symbols and the base URLs';

function readPage<Item>(body: unknown, readRow: (row: unknown) => Item | Item[]): Page<Item> {
  const { results, next_url: next } = pageSchema.parse(body);
  return { items: (results ?? []).flatMap(readRow), next: next ? new URL(next) : undefined };
}

export function history(base: URL, { symbol, from, to, adjusted }: HistoryQuery): Resource<Part> {
  return {
    symbol,
    what: 'bars',
    urls: spans(from, to, QUERY_SPAN_MS).map(([start, end]) => {
      const url = new URL(`v2/aggs/ticker/${tickerOf(symbol)}/range/1/minute/${start}/${end}`, base);
      return withQuery(url, { adjusted, sort: 'asc', limit: 50_000 });
    }),
    read: (body) =>
      readPage(body, (row) => {
        const bar = rowSchema.parse(row);
        return toPart(symbol, bar.t, bar);
      }),
    advice: adviceFor('minute bars up to the present'),
  };
}

function readDividend(row: unknown): CorporateAction {
  const { data } = dividendSchema.safeParse(row);
  if (!data) return unpriced(row, 'a dividend with no amount or date');
  const { ex_dividend_date: date, cash_amount: value, currency, frequency, distribution_type: type } = data;
  const oneOff = frequency === 0 || type === 'supplemental' || type === 'irregular';
  return (
    foreignDividend(row, currency) ??
    (type === 'special'
      ? { kind: 'special-dividend', date, value }
      : { kind: 'dividend', date, value, oneOff })
  );
}

function readSplit(row: unknown): CorporateAction {
  const { data } = splitSchema.safeParse(row);
  if (!data) return unpriced(row, 'a split with no ratio or date');
  return { kind: 'split', date: data.execution_date, value: data.split_to / data.split_from };
}

export function corporateActions(base: URL, symbol: string, from: string): Resource<CorporateAction> {
  const query = { ticker: tickerOf(symbol), limit: 5000 };
  return {
    symbol,
    what: 'dividends and splits',
    urls: [
      withQuery(new URL('stocks/v1/dividends', base), { ...query, 'ex_dividend_date.gte': from }),
      withQuery(new URL('stocks/v1/splits', base), { ...query, 'execution_date.gte': from }),
    ],
    read: (body, url) => readPage(body, url.pathname.endsWith('splits') ? readSplit : readDividend),
    advice: adviceFor('dividends and splits'),
  };
}

function readSnapshot(row: unknown): ProviderQuote | [] {
  const { details, last_quote: quote } = snapshotSchema.safeParse(row).data ?? {};
  if (!details) return [];
  const { bid, ask, last_updated: nanoseconds, timeframe } = quote ?? {};
  const updated = nanoseconds ? Math.round(nanoseconds / 1e6) : undefined;
  return {
    contract: details.ticker,
    bid,
    ask,
    updated,
    quality: timeframe === 'DELAYED' ? 'delayed' : undefined,
  };
}

export function optionQuotes(base: URL, symbol: string): Resource<ProviderQuote> {
  // In order of ticker, an expiry's calls and puts are fetched within moments of each other.
  const query = { limit: 250, sort: 'ticker', order: 'asc' };
  return {
    symbol,
    what: 'option quotes',
    urls: [withQuery(new URL(`v3/snapshot/options/${tickerOf(symbol)}`, base), query)],
    read: (body) => readPage(body, readSnapshot),
    advice: adviceFor('option snapshots'),
  };
}
