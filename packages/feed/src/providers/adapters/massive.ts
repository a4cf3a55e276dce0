import { z } from 'zod';
import { DAY_MS, MINUTE_MS } from '../../calendar/days.js';
import { readKey, readUrl, withQuery } from '../environment.js';
import type { Environment, Provider, StreamEvent } from '../provider.js';
import { pricesSchema, toPart } from './prices.js';

/** Four weeks of minutes fit in the largest page. */
const QUERY_SPAN_MS = 28 * DAY_MS;
const CHECK_KEY = 'check MASSIVE_API_KEY, and that your plan includes';

/** Massive's documents disagree on whether stamps are seconds or milliseconds. 1e11 is 1973 in one, 5138 in the other. */
const stampSchema = z.number().transform((stamp) => (stamp < 1e11 ? stamp * 1000 : stamp));
const barSchema = pricesSchema.extend({ sym: z.string(), s: stampSchema });
const messageSchema = z.object({
  ev: z.string(),
  status: z.string().optional(),
  message: z.string().default(''),
});
const pageSchema = z.object({
  status: z.enum(['OK', 'DELAYED']),
  results: z.array(pricesSchema.extend({ t: z.number() })).nullish(),
  next_url: z.url().nullish(),
});

/** Massive, formerly Polygon.io, stocks. */
export function massive(symbols: readonly string[], env: Environment): Provider {
  const key = readKey(env, 'MASSIVE_API_KEY', 'POLYGON_API_KEY');
  const restUrl = readUrl(env, 'BELLWETHER_MASSIVE_REST_URL', 'https://api.massive.com', '/v2/aggs/ticker/');
  const streamUrl = readUrl(env, 'BELLWETHER_MASSIVE_STREAM_URL', 'wss://socket.massive.com', '/stocks');
  const channels = symbols.map((symbol) => `AM.${symbol}`).join(',');

  const readStatus = (status: string | undefined, text: string): StreamEvent[] => {
    const message = `${status ?? 'status'} (${text})`;
    switch (status) {
      case 'connected':
        return [{ type: 'send', message: { action: 'auth', params: key } }];
      case 'auth_success':
        return [{ type: 'send', message: { action: 'subscribe', params: channels } }];
      case 'success':
        return [{ type: 'subscribed' }];
      case 'auth_failed':
        return [
          { type: 'fatal', message: `the key was refused: ${CHECK_KEY} streaming. The reply was ${message}` },
        ];
      case 'auth_timeout':
        return [{ type: 'reconnect', message, when: 'soon' }];
      case 'max_connections':
        return [
          {
            type: 'reconnect',
            message: `${message}; is another program using this key?`,
            when: 'much later',
          },
        ];
      default:
        return [{ type: 'notice', message }];
    }
  };

  return {
    name: 'Massive',
    partMs: MINUTE_MS,
    delayMs: streamUrl.hostname.startsWith('delayed.') ? 15 * MINUTE_MS : 0,
    secrets: [key],

    streamUrl,
    onOpen: [],
    readMessage(message, now) {
      const { ev, status, message: text } = messageSchema.parse(message);
      if (ev === 'status') return readStatus(status, text);
      if (ev !== 'AM') return [];
      const bar = barSchema.parse(message);
      // Nothing promises that a minute is sent only after it ends.
      return [{ type: 'part', part: toPart(bar.sym, bar.s, bar), ended: bar.s + MINUTE_MS <= now }];
    },

    headers: { Authorization: `Bearer ${key}` },
    firstPages: ({ symbol, from, to, adjusted }) =>
      Array.from({ length: Math.floor((to - from) / QUERY_SPAN_MS) + 1 }, (_, i) => {
        const start = from + i * QUERY_SPAN_MS;
        const end = Math.floor(Math.min(start + QUERY_SPAN_MS - 1, to));
        const url = new URL(`${symbol}/range/1/minute/${start}/${end}`, restUrl);
        return withQuery(url, { adjusted, sort: 'asc', limit: 50_000 });
      }),
    readPage(body, _url, { symbol }) {
      const { results, next_url: next } = pageSchema.parse(body);
      return {
        parts: (results ?? []).map((row) => toPart(symbol, row.t, row)),
        next: next ? new URL(next) : undefined,
      };
    },
    remedy: (status) =>
      status === 401 || status === 403
        ? `access was refused: ${CHECK_KEY} minute bars up to the present`
        : 'the request was refused: check the symbols and the base URLs',
  };
}
