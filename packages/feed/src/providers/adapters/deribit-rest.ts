import { BAR_MS, bareTicker } from '@bellwether/market';
import { z } from 'zod';
import { spans, withQuery } from '../environment.js';
import type { HistoryQuery, OptionQuote, Part, Resource } from '../provider.js';

/** A reply silently keeps only its newest 5,000 bars or so. */
const QUERY_SPAN_MS = 2000 * BAR_MS;
export const TOO_MANY_REQUESTS = 10028;
export const CHECK = 'check the symbols (such as BTC, ETH or SOL) and the base URLs';

const column = z.array(z.number()).default([]);
const chartSchema = z.object({
  result: z.object({
    status: z.enum(['ok', 'no_data']),
    ticks: column,
    open: column,
    high: column,
    low: column,
    close: column,
    volume: column,
  }),
});
const price = z.number().nullish();
const summarySchema = z.object({
  result: z.array(
    z.object({
      instrument_name: z.string(),
      bid_price: price,
      ask_price: price,
      underlying_price: price,
      creation_timestamp: z.number().optional(),
    }),
  ),
});
const rateLimitSchema = z.object({ error: z.object({ code: z.literal(TOO_MANY_REQUESTS) }) });

/** What a coin's contracts start with. Bitcoin's and ether's settle in the coin unless USDC is named; the rest in USDC. */
function rootOf(symbol: string): string {
  const coin = bareTicker(symbol);
  return ['BTC', 'ETH'].includes(coin) && !/USDC/i.test(symbol) ? coin : `${coin}_USDC`;
}

export const perpetualOf = (symbol: string): string => `${rootOf(symbol)}-PERPETUAL`;

export const remedy = (status: number): string =>
  status === 403 || status === 451
    ? 'it may not serve this region: use another feed'
    : `the request was refused: ${CHECK}`;

const isRateLimit = (body: unknown): boolean => rateLimitSchema.safeParse(body).success;

export function history(base: URL, { symbol, from, to }: HistoryQuery): Resource<Part> {
  const query = { instrument_name: perpetualOf(symbol), resolution: 5 };
  return {
    symbol,
    what: 'bars',
    urls: spans(from, to, QUERY_SPAN_MS).map(([start, end]) =>
      withQuery(new URL('get_tradingview_chart_data', base), {
        ...query,
        start_timestamp: start,
        end_timestamp: end,
      }),
    ),
    read(body) {
      const { ticks, open, high, low, close, volume } = chartSchema.parse(body).result;
      return {
        items: ticks.map((time, i) => ({
          symbol,
          time,
          open: open[i],
          high: high[i],
          low: low[i],
          close: close[i],
          volume: volume[i],
        })),
      };
    },
    remedy,
    isRateLimit,
  };
}

/**
 * A premium in coin is turned into dollars at its own expiry's forward, as Deribit does for its implied volatilities.
 * That is the undiscounted price, so call less put is the forward less the strike.
 */
export function optionQuotes(base: URL, symbol: string): Resource<OptionQuote> {
  const root = rootOf(symbol);
  const inCoin = !root.endsWith('_USDC');
  return {
    symbol,
    what: 'option quotes',
    urls: [
      withQuery(new URL('get_book_summary_by_currency', base), {
        currency: inCoin ? root : 'USDC',
        kind: 'option',
      }),
    ],
    read: (body) => ({
      items: summarySchema
        .parse(body)
        .result.filter(({ instrument_name: contract }) => contract.startsWith(`${root}-`))
        .map(
          ({
            instrument_name: contract,
            bid_price,
            ask_price,
            underlying_price: forward,
            creation_timestamp: updated,
          }) => {
            const [bid, ask] = [bid_price, ask_price].map((premium) =>
              Number(((premium ?? 0) * (inCoin ? (forward ?? 0) : 1)).toPrecision(10)),
            );
            return { contract, bid, ask, updated };
          },
        ),
    }),
    remedy,
    isRateLimit,
  };
}
