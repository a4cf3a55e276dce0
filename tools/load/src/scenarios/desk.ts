import { blackScholes } from '@bellwether/core-math';
import { BAR_MS, formatTime, type Bar } from '@bellwether/market';
import type { PostedMarketQuotes } from '@bellwether/protocol';
import {
  type Api,
  closeAfter,
  Peer,
  type Scope,
  SESSION_BARS,
  strikesAround,
  syntheticBars,
} from '@bellwether/testing';
import { millisecondsOf } from '../figures.js';

const CONTRACTS = 100;
/** An expiry at the sixth close is 462 bars away after a session's sixth bar. */
const EXPIRY_SESSIONS = 6;
const MIDDLE_BAR = 6;
/** Bars that are priced before the clock starts, so that the compiler has warmed up. */
const WARM_UP_BARS = 2;

export interface DeskSize {
  readonly symbols: number;
  /** Bars that are timed. They lie either side of the one with 462 bars to go, as far as the open allows. */
  readonly bars: number;
  readonly historySessions: number;
  /** Whether the contracts are American, with a dividend of 0.5% half way to their expiry. */
  readonly american?: boolean;
  /** Whether the market quotes every contract anew before each bar closes. That post is not timed. */
  readonly marketQuotes?: boolean;
}

export interface Desk {
  readonly symbols: readonly string[];
  request(symbol: string): { symbol: string; expiries: string[]; strikes: number[] };
  newest(symbol: string): Bar;
  /** Closes the timed bars, or the next few, all symbols together. Gives the time from each close's first post to its last chain. */
  closeBars(count?: number): Promise<number[]>;
}

/** The chain's quotes as a bar starts: a skewed smile, with a spread of two cents or 2%. */
function quotesDuring(
  bar: Bar,
  { symbol, expiries, strikes }: ReturnType<Desk['request']>,
): PostedMarketQuotes {
  const quotes = strikes.flatMap((strike) =>
    (['call', 'put'] as const).map((right) => {
      const vol = 0.04 * (bar.open / strike) ** 2;
      const { price } = blackScholes({ right, spot: bar.open, strike, years: 1, vol });
      const half = Math.max(0.01, price / 100);
      return { expiry: expiries[0], strike, right, bid: Math.max(price - half, 0), ask: price + half };
    }),
  );
  return { symbol, time: formatTime(bar.time + BAR_MS / 5), quotes };
}

/** A desk that follows a 100-contract chain on each of some symbols. */
export async function openDesk(
  scope: Scope,
  { intake, gateway }: { intake: Api; gateway: Api },
  { symbols, bars: timed, historySessions, american, marketQuotes }: DeskSize,
): Promise<Desk> {
  const first = historySessions * SESSION_BARS + Math.max(0, MIDDLE_BAR - Math.ceil(timed / 2));
  const markets = new Map<string, Bar[]>();
  const peer = await Peer.open(scope, gateway.url);
  for (let index = 0; index < symbols; index++) {
    const symbol = `S${index}`;
    const bars = syntheticBars(symbol, first + timed);
    markets.set(symbol, bars);
    await intake.post(symbol, bars.slice(0, first - WARM_UP_BARS));
    if (!american) continue;
    const time = closeAfter(bars[first], EXPIRY_SESSIONS / 2 + 1);
    const events = [{ symbol, kind: 'dividend', time, value: bars[first].close / 200 }];
    const { status } = await intake.send('/v1/events', { events });
    if (status !== 202) throw new Error(`a dividend got ${status}`);
  }
  const barOf = (symbol: string, index: number): Bar => (markets.get(symbol) ?? [])[index];
  const request: Desk['request'] = (symbol) => ({
    symbol,
    expiries: [closeAfter(barOf(symbol, first), EXPIRY_SESSIONS)],
    strikes: strikesAround(barOf(symbol, first), CONTRACTS / 2),
    ...(american && { exercise: 'american' }),
  });
  for (const symbol of markets.keys()) await peer.subscribe(symbol, request(symbol));

  async function postQuotes(index: number): Promise<void> {
    for (const [symbol, bars] of markets) {
      const answered = peer.chainAfter(symbol, bars[index - 1], peer.messages.length);
      const { status } = await intake.send('/v1/market-quotes', quotesDuring(bars[index], request(symbol)));
      if (status !== 202) throw new Error(`market quotes got ${status}`);
      await answered;
    }
  }

  function closeBar(index: number): Promise<unknown> {
    const from = peer.messages.length;
    const close = async ([symbol, bars]: [string, Bar[]]): Promise<void> => {
      await Promise.all([intake.post(symbol, [bars[index]]), peer.chainAfter(symbol, bars[index], from)]);
    };
    return Promise.all([...markets].map(close));
  }

  for (let index = first - WARM_UP_BARS; index < first; index++) await closeBar(index);
  let next = first;
  return {
    symbols: [...markets.keys()],
    request,
    newest: (symbol) => barOf(symbol, next - 1),
    async closeBars(count = timed) {
      const times: number[] = [];
      while (times.length < count) {
        if (marketQuotes) await postQuotes(next);
        times.push(await millisecondsOf(() => closeBar(next++)));
      }
      return times;
    },
  };
}
