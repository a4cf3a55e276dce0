import { MINUTE_MS } from '@bellwether/market';
import { z } from 'zod';
import { readChoice, readKey, readUrl } from '../environment.js';
import type { AdapterOptions, Provider, StreamEvent } from '../provider.js';
import {
  CHECK_KEY,
  CHECK_PLAN,
  corporateActions,
  history,
  optionQuotes,
  adviceFor,
  rowSchema,
  timeSchema,
} from './alpaca-rest.js';
import { toPart } from './prices.js';

/** The conditions of trades that set no last price: averaged, late, odd lots, and outside the session. */
const OFF_MARKET = new Set('BCGHIMNPQRTUVWZ479');

const barSchema = rowSchema.extend({ S: z.string() });
const tradeSchema = z.object({
  S: z.string(),
  t: timeSchema,
  p: z.number(),
  c: z.array(z.string()).nullish(),
});
const messageSchema = z.object({ T: z.string(), msg: z.string().default(''), code: z.number().default(0) });

function readError(code: number, text: string): StreamEvent[] {
  const message = `error ${code} (${text})`;
  const stop = (type: 'fatal' | 'refused', advice: string): StreamEvent[] => [
    { type, message: `${advice}. The reply was ${message}` },
  ];
  if (code === 403) return []; // Already authenticated.
  if (code === 402) return stop('fatal', `the key was refused: ${CHECK_KEY}`);
  if (code === 405) return stop('refused', 'too many symbols for this plan: ask for fewer');
  if ([408, 409, 411].includes(code)) return stop('refused', `the stream was refused: ${CHECK_PLAN}`);
  if ([400, 401, 410].includes(code))
    return stop('refused', 'the request was refused: check the symbols and the stream URL');
  // The connection that fills the limit is often our own last one, which Alpaca will soon notice is gone.
  const hint = code === 406 ? '; is another program using this account?' : '';
  return [{ type: 'reconnect', message: message + hint, when: 'soon' }];
}

/** Alpaca Market Data v2, stocks. */
export function alpaca({ symbols, env, ticks }: AdapterOptions): Provider {
  const key = readKey(env, 'APCA_API_KEY_ID');
  const secret = readKey(env, 'APCA_API_SECRET_KEY');
  const feed = readChoice(env, 'BELLWETHER_ALPACA_FEED', ['iex', 'sip', 'delayed_sip']);
  const optionsFeed = readChoice(env, 'BELLWETHER_ALPACA_OPTIONS_FEED', ['indicative', 'opra']);
  const restUrl = readUrl(env, 'BELLWETHER_ALPACA_REST_URL', 'https://data.alpaca.markets', '/');
  const tickers = symbols.map((symbol) => symbol.toUpperCase());

  return {
    name: 'Alpaca',
    partMs: MINUTE_MS,
    delayMs: feed === 'delayed_sip' ? 15 * MINUTE_MS : 0,
    secrets: [key, secret],

    streamUrl: readUrl(
      env,
      'BELLWETHER_ALPACA_STREAM_URL',
      'wss://stream.data.alpaca.markets',
      `/v2/${feed}`,
    ),
    onOpen: [],
    // Asked for apart, since a plan allows fewer symbols for trades than for bars.
    onSubscribed: ticks ? [{ type: 'send', message: { action: 'subscribe', trades: tickers } }] : [],
    readMessage(message) {
      const { T, msg, code } = messageSchema.parse(message);
      if (T === 'b' || T === 'u') {
        const bar = barSchema.parse(message);
        return [{ type: 'part', part: toPart(bar.S, bar.t, bar), ended: true }];
      }
      if (T === 't') {
        const { S: symbol, t: time, p: price, c: conditions } = tradeSchema.parse(message);
        return conditions?.some((code) => OFF_MARKET.has(code))
          ? []
          : [{ type: 'tick', tick: { symbol, time, price } }];
      }
      if (T === 'success' && msg === 'connected')
        return [{ type: 'send', message: { action: 'auth', key, secret } }];
      if (T === 'success' && msg === 'authenticated') {
        return [{ type: 'send', message: { action: 'subscribe', bars: tickers, updatedBars: tickers } }];
      }
      if (T === 'subscription') return [{ type: 'subscribed' }];
      return T === 'error' ? readError(code, msg) : [];
    },
    advice: adviceFor(CHECK_PLAN),

    headers: { 'APCA-API-KEY-ID': key, 'APCA-API-SECRET-KEY': secret },
    history: (query) => history(restUrl, feed, query),
    corporateActions: (symbol, from, to) => corporateActions(restUrl, symbol, from, to),
    optionQuotes: (symbol) => optionQuotes(restUrl, optionsFeed, symbol),
  };
}
