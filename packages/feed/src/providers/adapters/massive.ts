import { MINUTE_MS } from '@bellwether/market';
import { z } from 'zod';
import { readKey, readUrl } from '../environment.js';
import type { AdapterOptions, Provider, StreamEvent } from '../provider.js';
import { CHECK_KEY, corporateActions, history, optionQuotes, adviceFor, tickerOf } from './massive-rest.js';
import { pricesSchema, toPart } from './prices.js';

const CHECK_HOST =
  'if your plan has delayed data, set BELLWETHER_MASSIVE_STREAM_URL=wss://delayed.massive.com';

/** Massive's documents disagree on whether stamps are seconds or milliseconds. 1e11 is 1973 in one, 5138 in the other. */
const stampSchema = z.number().transform((stamp) => (stamp < 1e11 ? stamp * 1000 : stamp));
const barSchema = pricesSchema.extend({ sym: z.string(), s: stampSchema });
const messageSchema = z.object({
  ev: z.string(),
  status: z.string().optional(),
  message: z.string().default(''),
});

/** Massive, formerly Polygon.io, stocks. */
export function massive({ symbols, env, ticks }: AdapterOptions): Provider {
  const key = readKey(env, 'MASSIVE_API_KEY', 'POLYGON_API_KEY');
  const restUrl = readUrl(env, 'BELLWETHER_MASSIVE_REST_URL', 'https://api.massive.com', '/');
  const streamUrl = readUrl(env, 'BELLWETHER_MASSIVE_STREAM_URL', 'wss://socket.massive.com', '/stocks');
  const subscribe = (channel: string): StreamEvent => ({
    type: 'send',
    message: {
      action: 'subscribe',
      params: symbols.map((symbol) => `${channel}.${tickerOf(symbol)}`).join(','),
    },
  });

  const readStatus = (status: string | undefined, text: string): StreamEvent[] => {
    const message = `${status ?? 'status'} (${text})`;
    switch (status) {
      case 'connected':
        return [{ type: 'send', message: { action: 'auth', params: key } }];
      case 'auth_success':
        return [subscribe('AM')];
      case 'success':
        return [{ type: 'subscribed' }];
      case 'auth_failed':
        return [
          { type: 'fatal', message: `the key was refused: ${CHECK_KEY} streaming. The reply was ${message}` },
        ];
      case 'error':
        return [
          {
            type: ticks ? 'refused' : 'fatal',
            message: `the stream was refused: ${CHECK_HOST}. The reply was ${message}`,
          },
        ];
      case 'auth_timeout':
        return [{ type: 'reconnect', message, when: 'soon' }];
      case 'max_connections':
        return [
          {
            type: 'reconnect',
            message: `${message}; is another program using this account?`,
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
    // Bars of one second: unlike trades they are on every streaming plan, and leave out prints that set no price.
    onSubscribed: ticks ? [subscribe('A')] : [],
    readMessage(message, now) {
      const { ev, status, message: text } = messageSchema.parse(message);
      if (ev === 'status') return readStatus(status, text);
      if (ev !== 'AM' && ev !== 'A') return [];
      const bar = barSchema.parse(message);
      // The second's last moment, so that the tick lies in the same bar as its trades.
      if (ev === 'A') return [{ type: 'tick', tick: { symbol: bar.sym, time: bar.s + 999, price: bar.c } }];
      // Nothing promises that a minute is sent only after it ends.
      return [{ type: 'part', part: toPart(bar.sym, bar.s, bar), ended: bar.s + MINUTE_MS <= now }];
    },
    advice: adviceFor('streaming'),

    headers: { Authorization: `Bearer ${key}` },
    history: (query) => history(restUrl, query),
    corporateActions: (symbol, from) => corporateActions(restUrl, symbol, from),
    optionQuotes: (symbol) => optionQuotes(restUrl, symbol),
  };
}
