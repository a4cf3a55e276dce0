import { BAR_MS, bareTicker } from '@bellwether/market';
import { z } from 'zod';
import { spans, withQuery } from '../environment.js';
import type { HistoryQuery, ProviderQuote, Part, Resource, Urgency } from '../provider.js';

/** A reply silently keeps only its newest 5,000 bars or so. */
const QUERY_SPAN_MS = 2000 * BAR_MS;
export const CHECK = 'check the symbols (such as BTC, ETH or SOL) and the base URLs';

/** The errors that pass by themselves: rate limits, then overload, maintenance and timeouts. */
export const PASSING_ERRORS = new Map<number, Urgency>([
  ...[10028, 10066].map((code) => [code, 'much later'] as const),
  ...[10040, 10041, 10047, 11051, 11094, 13028, 13888].map((code) => [code, 'soon'] as const),
]);

const column = z.array(z.number().catch(NaN)).default([]);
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
const price = z.number().nullish().catch(null);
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
const errorSchema = z.object({ error: z.object({ code: z.number() }) });

/** What a coin's contracts start with. Bitcoin's and ether's settle in the coin unless USDC is named; the rest in USDC. */
function rootOf(symbol: string): string {
  const coin = bareTicker(symbol);
  return ['BTC', 'ETH'].includes(coin) && !/USDC/i.test(symbol) ? coin : `${coin}_USDC`;
}

export const perpetualOf = (symbol: string): string => `${rootOf(symbol)}-PERPETUAL`;

export const advice = (status: number): string =>
  status === 403 || status === 451
    ? 'it may not serve this region: use another feed'
    : `the request was refused: ${CHECK}`;

const retryWhen = (body: unknown): Urgency | undefined =>
  PASSING_ERRORS.get(errorSchema.safeParse(body).data?.error.code ?? 0);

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
    advice,
    retryWhen,
  };
}

/**
 * A premium in coin is turned into dollars at its own expiry's forward, as Deribit does for its implied volatilities.
 * That is the undiscounted price, so call less put is the forward less the strike.
 */
export function optionQuotes(base: URL, symbol: string): Resource<ProviderQuote> {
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
    advice,
    retryWhen,
  };
}
