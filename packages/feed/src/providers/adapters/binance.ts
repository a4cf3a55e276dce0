import { BAR_MS } from '@bellwether/market';
import { z } from 'zod';
import { readUrl, withQuery } from '../environment.js';
import type { AdapterOptions, Provider } from '../provider.js';
import { toPart } from './prices.js';

const MOST_STREAMS = 1024;

const decimal = z.string().min(1).transform(Number);
const klineSchema = z.object({
  k: z.object({
    s: z.string(),
    t: z.number(),
    x: z.boolean(),
    o: decimal,
    h: decimal,
    l: decimal,
    c: decimal,
    v: decimal,
  }),
});
const tradeSchema = z.object({ s: z.string(), T: z.number(), p: decimal });
const messageSchema = z.object({
  data: z.looseObject({ e: z.string().optional() }).optional(),
  e: z.string().optional(),
  code: z.number().optional(),
  msg: z.string().default(''),
});
const orNaN = decimal.catch(NaN);
const pageSchema = z.array(z.tuple([z.number(), orNaN, orNaN, orNaN, orNaN, orNaN], z.unknown()));

function advice(status: number): string | undefined {
  if (status === 403) return undefined; // The firewall, which lifts its block after a while.
  if (status === 451) return 'it does not serve this region: use another feed, or a host that serves you';
  return 'the request was refused: check the symbols (such as BTCUSDT) and the base URLs';
}

/** Binance spot, by default on the hosts that serve market data only. It needs no key. */
export function binance({ symbols, env, ticks }: AdapterOptions): Provider {
  const restUrl = readUrl(
    env,
    'BELLWETHER_BINANCE_REST_URL',
    'https://data-api.binance.vision',
    '/api/v3/klines',
  );
  const kinds = ticks && 2 * symbols.length <= MOST_STREAMS ? ['kline_5m', 'aggTrade'] : ['kline_5m'];
  const streams = symbols.flatMap((symbol) => kinds.map((kind) => `${symbol.toLowerCase()}@${kind}`));
  const path = `/stream?streams=${streams.join('/')}`;

  return {
    name: 'Binance',
    partMs: BAR_MS,
    delayMs: 0,
    secrets: [],

    streamUrl: readUrl(env, 'BELLWETHER_BINANCE_STREAM_URL', 'wss://data-stream.binance.vision', path),
    onOpen: [{ type: 'subscribed' }],
    readMessage(message) {
      const { data, e = data?.e, code, msg } = messageSchema.parse(message);
      if (code !== undefined)
        return [{ type: 'fatal', message: `the stream was refused: error ${code} (${msg})` }];
      if (e === 'serverShutdown')
        return [{ type: 'reconnect', message: 'the server is stopping', when: 'at once' }];
      if (e === 'aggTrade') {
        const { s: symbol, T: time, p: price } = tradeSchema.parse(data ?? message);
        return [{ type: 'tick', tick: { symbol, time, price } }];
      }
      if (e !== 'kline') return [];
      const { k } = klineSchema.parse(data ?? message);
      return k.x ? [{ type: 'part', part: toPart(k.s, k.t, k), ended: true }] : [{ type: 'forming' }];
    },
    advice,

    headers: {},
    history: ({ symbol, from, to }) => ({
      symbol,
      what: 'bars',
      urls: [
        withQuery(restUrl, {
          symbol: symbol.toUpperCase(),
          interval: '5m',
          startTime: from,
          endTime: Math.floor(to),
          limit: 1000,
        }),
      ],
      read(body, url) {
        const items = pageSchema
          .parse(body)
          .map(([t, o, h, l, c, v]) => toPart(symbol, t, { o, h, l, c, v }));
        const newest = items.at(-1)?.time ?? to;
        return {
          items,
          next: newest + 2 * BAR_MS <= to ? withQuery(url, { startTime: newest + 1 }) : undefined,
        };
      },
      advice,
    }),
  };
}
