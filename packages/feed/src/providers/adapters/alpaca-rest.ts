import { z } from 'zod';
import { withQuery } from '../environment.js';
import type { CorporateAction, HistoryQuery, ProviderQuote, Part, Advice, Resource } from '../provider.js';
import { readActions } from './alpaca-actions.js';
import { historyPricesSchema, pricesSchema, toPart } from './prices.js';

export const CHECK_KEY = 'check APCA_API_KEY_ID and APCA_API_SECRET_KEY';
export const CHECK_PLAN = 'check that your plan includes the feed in BELLWETHER_ALPACA_FEED';
/** The free plan allows 200 calls a minute. At the usual pause, this takes at most 120. */
const SLOWNESS = 5;

export const timeSchema = z.iso.datetime({ offset: true }).transform(Date.parse);
export const rowSchema = pricesSchema.extend({ t: timeSchema });
const pageSchema = z.object({ next_page_token: z.string().nullish() });
const barsSchema = z.object({
  bars: z.record(z.string(), z.array(historyPricesSchema.extend({ t: timeSchema })).nullable()).nullable(),
});
const snapshotsSchema = z.object({
  snapshots: z
    .record(
      z.string(),
      z
        .object({
          latestQuote: z
            .object({ t: timeSchema, bp: z.number().nullable(), ap: z.number().nullable() })
            .partial()
            .nullish(),
        })
        .nullable()
        .catch(null),
    )
    .nullable(),
});

export const adviceFor =
  (plan: string): Advice =>
  (status) =>
    status === 401 || status === 403
      ? `access was refused: ${CHECK_KEY}, and ${plan}`
      : 'the request was refused: check the symbols and the base URLs';

function nextPage(body: unknown, url: URL): URL | undefined {
  const token = pageSchema.parse(body).next_page_token;
  return token ? withQuery(url, { page_token: token }) : undefined;
}

export function history(
  base: URL,
  feed: string,
  { symbol, from, to, adjusted }: HistoryQuery,
): Resource<Part> {
  const ticker = symbol.toUpperCase();
  const delayed = feed === 'delayed_sip';
  const query = {
    symbols: ticker,
    timeframe: '1Min',
    start: new Date(from).toISOString(),
    // An end a second too new for the plan is refused, and without one Alpaca gives the newest that it allows.
    ...(!delayed && { end: new Date(to).toISOString() }),
    limit: 10_000,
    adjustment: adjusted ? 'split' : 'raw',
    feed: delayed ? 'sip' : feed,
  };
  return {
    symbol,
    what: 'bars',
    urls: [withQuery(new URL('v2/stocks/bars', base), query)],
    read: (body, url) => ({
      items: (barsSchema.parse(body).bars?.[ticker] ?? []).map((row) => toPart(symbol, row.t, row)),
      next: nextPage(body, url),
    }),
    advice: adviceFor(CHECK_PLAN),
  };
}

export function corporateActions(
  base: URL,
  symbol: string,
  start: string,
  end: string,
): Resource<CorporateAction> {
  const query = {
    symbols: symbol.toUpperCase(),
    start,
    end,
    limit: 1000,
  };
  return {
    symbol,
    what: 'dividends and splits',
    urls: [withQuery(new URL('v1/corporate-actions', base), query)],
    read: (body, url) => ({ items: readActions(body, query.symbols), next: nextPage(body, url) }),
    advice: adviceFor('that your plan includes corporate actions'),
    slowness: SLOWNESS,
  };
}

export function optionQuotes(base: URL, feed: string, symbol: string): Resource<ProviderQuote> {
  const quality = feed === 'indicative' ? feed : undefined;
  return {
    symbol,
    what: 'option quotes',
    urls: [
      withQuery(new URL(`v1beta1/options/snapshots/${symbol.toUpperCase()}`, base), { feed, limit: 1000 }),
    ],
    read: (body, url) => ({
      items: Object.entries(snapshotsSchema.parse(body).snapshots ?? {}).map(([contract, snapshot]) => {
        const { bp: bid, ap: ask, t: updated } = snapshot?.latestQuote ?? {};
        return { contract, bid, ask, updated, quality };
      }),
      next: nextPage(body, url),
    }),
    advice: adviceFor('that your plan includes the feed in BELLWETHER_ALPACA_OPTIONS_FEED'),
    slowness: SLOWNESS,
  };
}
