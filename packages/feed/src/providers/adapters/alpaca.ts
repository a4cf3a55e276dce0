import { InputError } from '@bellwether/core-math';
import { z } from 'zod';
import { MINUTE_MS } from '../../calendar/days.js';
import { readKey, readUrl, withQuery } from '../environment.js';
import type { Environment, Provider, StreamEvent } from '../provider.js';
import { pricesSchema, toPart } from './prices.js';

const FEEDS = ['iex', 'sip', 'delayed_sip'];
const CHECK_KEY = 'check APCA_API_KEY_ID and APCA_API_SECRET_KEY';
const CHECK_PLAN = 'check that your plan includes the feed in BELLWETHER_ALPACA_FEED';

const rowSchema = pricesSchema.extend({ t: z.iso.datetime({ offset: true }).transform(Date.parse) });
const barSchema = rowSchema.extend({ S: z.string() });
const messageSchema = z.object({ T: z.string(), msg: z.string().default(''), code: z.number().default(0) });
const pageSchema = z.object({
  bars: z.record(z.string(), z.array(rowSchema).nullable()).nullable(),
  next_page_token: z.string().nullish(),
});

function readError(code: number, text: string): StreamEvent[] {
  const message = `error ${code} (${text})`;
  const stop = (remedy: string): StreamEvent[] => [
    { type: 'fatal', message: `${remedy}. The reply was ${message}` },
  ];
  if (code === 403) return []; // Already authenticated.
  if (code === 402) return stop(`the key was refused: ${CHECK_KEY}`);
  if (code === 405) return stop('too many symbols for this plan: ask for fewer');
  if ([408, 409, 411].includes(code)) return stop(`the stream was refused: ${CHECK_PLAN}`);
  if ([400, 401, 410].includes(code))
    return stop('the request was refused: check the symbols and the stream URL');
  // The connection that fills the limit is often our own last one, which Alpaca will soon notice is gone.
  const hint = code === 406 ? '; is another program using this key?' : '';
  return [{ type: 'reconnect', message: message + hint, when: 'soon' }];
}

/** Alpaca Market Data v2, stocks. */
export function alpaca(symbols: readonly string[], env: Environment): Provider {
  const key = readKey(env, 'APCA_API_KEY_ID');
  const secret = readKey(env, 'APCA_API_SECRET_KEY');
  const feed = env.BELLWETHER_ALPACA_FEED?.trim() || 'iex';
  if (!FEEDS.includes(feed))
    throw new InputError(`BELLWETHER_ALPACA_FEED must be one of ${FEEDS.join(', ')}`);
  const delayed = feed === 'delayed_sip';
  const restUrl = readUrl(
    env,
    'BELLWETHER_ALPACA_REST_URL',
    'https://data.alpaca.markets',
    '/v2/stocks/bars',
  );
  const tickers = symbols.map((symbol) => symbol.toUpperCase());

  return {
    name: 'Alpaca',
    partMs: MINUTE_MS,
    delayMs: delayed ? 15 * MINUTE_MS : 0,
    secrets: [key, secret],

    streamUrl: readUrl(
      env,
      'BELLWETHER_ALPACA_STREAM_URL',
      'wss://stream.data.alpaca.markets',
      `/v2/${feed}`,
    ),
    onOpen: [],
    readMessage(message) {
      const { T, msg, code } = messageSchema.parse(message);
      if (T === 'b' || T === 'u') {
        const bar = barSchema.parse(message);
        return [{ type: 'part', part: toPart(bar.S, bar.t, bar), ended: true }];
      }
      if (T === 'success' && msg === 'connected')
        return [{ type: 'send', message: { action: 'auth', key, secret } }];
      if (T === 'success' && msg === 'authenticated') {
        return [{ type: 'send', message: { action: 'subscribe', bars: tickers, updatedBars: tickers } }];
      }
      if (T === 'subscription') return [{ type: 'subscribed' }];
      return T === 'error' ? readError(code, msg) : [];
    },

    headers: { 'APCA-API-KEY-ID': key, 'APCA-API-SECRET-KEY': secret },
    firstPages: ({ symbol, from, to, adjusted }) => [
      withQuery(restUrl, {
        symbols: symbol.toUpperCase(),
        timeframe: '1Min',
        start: new Date(from).toISOString(),
        end: new Date(to).toISOString(),
        limit: 10_000,
        adjustment: adjusted ? 'split' : 'raw',
        feed: delayed ? 'sip' : feed,
      }),
    ],
    readPage(body, url, { symbol }) {
      const { bars, next_page_token: token } = pageSchema.parse(body);
      return {
        parts: (bars?.[symbol.toUpperCase()] ?? []).map((row) => toPart(symbol, row.t, row)),
        next: token ? withQuery(url, { page_token: token }) : undefined,
      };
    },
    remedy: (status) =>
      status === 401 || status === 403
        ? `access was refused: ${CHECK_KEY}, and ${CHECK_PLAN}`
        : 'the request was refused: check the symbols and the base URLs',
  };
}
