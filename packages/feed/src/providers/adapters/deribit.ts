import { BAR_MS } from '@bellwether/market';
import { z } from 'zod';
import { readUrl } from '../environment.js';
import type { AdapterOptions, Provider, StreamEvent } from '../provider.js';
import { CHECK, history, optionQuotes, perpetualOf, advice, PASSING_ERRORS } from './deribit-rest.js';

const HEARTBEAT_SECONDS = 30;
/** The codes of JSON-RPC itself, for a request that is wrong. Deribit's own are positive. */
const isOurFault = (code: number): boolean => code < -32000;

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

const call = (id: number, method: string, params: object = {}): StreamEvent => ({
  type: 'send',
  message: { jsonrpc: '2.0', id, method: `public/${method}`, params },
});

function readError(code: number, text: string): StreamEvent {
  const message = `error ${code} (${text})`;
  if (isOurFault(code))
    return { type: 'refused', message: `the request was refused: ${CHECK}. The reply was ${message}` };
  return { type: 'reconnect', message, when: PASSING_ERRORS.get(code) ?? 'soon' };
}

/** Deribit, which needs no key. Its index has no bars, so bars and ticks are those of the coin's perpetual future. */
export function deribit({ symbols, env, ticks }: AdapterOptions): Provider {
  const restUrl = readUrl(env, 'BELLWETHER_DERIBIT_REST_URL', 'https://www.deribit.com', '/api/v2/public/');
  const barChannel = (symbol: string): string => `chart.trades.${perpetualOf(symbol)}.5`;
  const tickChannel = (symbol: string): string => `ticker.${perpetualOf(symbol)}.100ms`;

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
    advice,

    headers: {},
    history: (query) => history(restUrl, query),
    optionQuotes: (symbol) => optionQuotes(restUrl, symbol),
  };
}
