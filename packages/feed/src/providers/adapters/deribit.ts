import { z } from 'zod';
import { BAR_MS } from '../../bar.js';
import { bareTicker } from '../../symbols/ticker.js';
import { readUrl, spans, withQuery } from '../environment.js';
import type { AdapterOptions, Provider, StreamEvent } from '../provider.js';

/** A reply silently keeps only its newest 5,000 bars or so. */
const QUERY_SPAN_MS = 2000 * BAR_MS;
const HEARTBEAT_SECONDS = 30;
const TOO_MANY_REQUESTS = 10028;
/** The codes of JSON-RPC itself, for a request that is wrong. Deribit's own are positive. */
const isOurFault = (code: number): boolean => code < -32000;
const CHECK = 'check the symbols (such as BTC, ETH or SOL) and the base URLs';

const Id = { bars: 1, ticks: 2, heartbeat: 3, test: 4 } as const;

const messageSchema = z.object({
  id: z.number().nullish(),
  result: z.unknown().optional(),
  error: z.object({ code: z.number(), message: z.string().default('') }).optional(),
  params: z.object({ type: z.string(), channel: z.string(), data: z.unknown() }).partial().optional(),
});
const number = z.number();
const candleSchema = z.object({
  tick: number,
  open: number,
  high: number,
  low: number,
  close: number,
  volume: number,
});
const tickerSchema = z.object({ timestamp: number, last_price: number.nullable() });
const column = z.array(number).default([]);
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

/** What a coin's contracts start with. Bitcoin's and ether's settle in the coin unless USDC is named; the rest in USDC. */
function rootOf(symbol: string): string {
  const coin = bareTicker(symbol);
  return ['BTC', 'ETH'].includes(coin) && !/USDC/i.test(symbol) ? coin : `${coin}_USDC`;
}

const perpetualOf = (symbol: string): string => `${rootOf(symbol)}-PERPETUAL`;

const call = (id: number, method: string, params: object = {}): StreamEvent => ({
  type: 'send',
  message: { jsonrpc: '2.0', id, method: `public/${method}`, params },
});

const isRateLimit = (body: unknown): boolean =>
  messageSchema.safeParse(body).data?.error?.code === TOO_MANY_REQUESTS;

function readError(code: number, text: string): StreamEvent {
  const message = `error ${code} (${text})`;
  if (isOurFault(code))
    return { type: 'refused', message: `the request was refused: ${CHECK}. The reply was ${message}` };
  return { type: 'reconnect', message, when: code === TOO_MANY_REQUESTS ? 'much later' : 'soon' };
}

/** Deribit, which needs no key. Its index has no bars, so bars and ticks are those of the coin's perpetual future. */
export function deribit({ symbols, env, ticks }: AdapterOptions): Provider {
  const restUrl = readUrl(env, 'BELLWETHER_DERIBIT_REST_URL', 'https://www.deribit.com', '/api/v2/public/');
  const barChannel = (symbol: string): string => `chart.trades.${perpetualOf(symbol)}.5`;
  const tickChannel = (symbol: string): string => `ticker.${perpetualOf(symbol)}.100ms`;
  const remedy = (status: number): string =>
    status === 403 || status === 451
      ? 'it may not serve this region: use another feed'
      : `the request was refused: ${CHECK}`;

  function readPush(symbol: string, channel: string, data: unknown): StreamEvent[] {
    if (channel === barChannel(symbol)) {
      // A candle is sent again at each trade, and nothing marks the last time.
      const { tick: time, ...prices } = candleSchema.parse(data);
      return [{ type: 'part', part: { symbol, time, ...prices }, ended: false }];
    }
    if (channel !== tickChannel(symbol)) return [];
    const { timestamp: time, last_price: price } = tickerSchema.parse(data);
    return price === null ? [] : [{ type: 'tick', tick: { symbol, time, price } }];
  }

  function readSubscribed(result: unknown): StreamEvent {
    const channels = z.array(z.string()).parse(result);
    const unknown = symbols.find((symbol) => !channels.includes(barChannel(symbol)));
    return unknown
      ? { type: 'fatal', message: `there is no ${perpetualOf(unknown)}: ${CHECK}` }
      : { type: 'subscribed' };
  }

  return {
    name: 'Deribit',
    partMs: BAR_MS,
    delayMs: 0,
    secrets: [],

    streamUrl: readUrl(env, 'BELLWETHER_DERIBIT_STREAM_URL', 'wss://www.deribit.com', '/ws/api/v2'),
    onOpen: [
      call(Id.heartbeat, 'set_heartbeat', { interval: HEARTBEAT_SECONDS }),
      call(Id.bars, 'subscribe', { channels: symbols.map(barChannel) }),
    ],
    onSubscribed: ticks ? [call(Id.ticks, 'subscribe', { channels: symbols.map(tickChannel) })] : [],
    readMessage(message) {
      const { id, result, error, params: { type, channel, data } = {} } = messageSchema.parse(message);
      if (error) return [readError(error.code, error.message)];
      if (channel) return symbols.flatMap((symbol) => readPush(symbol, channel, data));
      if (type === 'test_request') return [call(Id.test, 'test')];
      return id === Id.bars ? [readSubscribed(result)] : [];
    },
    remedy,

    headers: {},
    history: ({ symbol, from, to }) => ({
      symbol,
      what: 'bars',
      urls: spans(from, to, QUERY_SPAN_MS).map(([start, end]) =>
        withQuery(new URL('get_tradingview_chart_data', restUrl), {
          instrument_name: perpetualOf(symbol),
          start_timestamp: start,
          end_timestamp: end,
          resolution: 5,
        }),
      ),
      read(body) {
        const { ticks: times, open, high, low, close, volume } = chartSchema.parse(body).result;
        return {
          items: times.map((time, i) => ({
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
    }),
  };
}
