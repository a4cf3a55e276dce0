import { setTimeout } from 'node:timers/promises';
import type { Bar } from '@bellwether/market';
import { connect, LIMITS } from '@bellwether/protocol';
import {
  closeAfter,
  endOf,
  SESSION_BARS,
  SMALL_MODEL,
  startBrokers,
  startServer,
  strikesAround,
  syntheticBars,
  until,
  withScope,
  type Server,
} from '@bellwether/testing';
import { WebSocket } from 'ws';
import { millisecondsOf, percentile, round } from '../figures.js';

const POSTS_AT_ONCE = 32;
/** Symbols share their bars, which are dear to make. The cluster does not know. */
const PATHS = 20;
const STRIKES = 10;
const POLL_MS = 100;
/** With no chain for this long, those that have not come are counted as missed. */
const SILENCE_MS = 60_000;

interface Market {
  readonly symbol: string;
  readonly bars: readonly Bar[];
  /** When each bar's chain first came, by the bar's end. */
  readonly arrivals: Map<string | null, number>;
}

/** Many symbols on three brokers, a feed, two pricers and a gateway, each with a subscriber. At the end a pricer dies. */
export function clusterSize({ symbols = 2000, bars: timed = 3, historySessions = 2 } = {}): Promise<object> {
  return withScope(async (scope) => {
    const first = historySessions * SESSION_BARS + 1;
    const paths = Array.from({ length: PATHS }, (_, index) => syntheticBars(`S${index}`, first + timed + 1));
    const markets = Array.from({ length: symbols }, (_, index): Market => ({
      symbol: `S${index}`,
      bars: paths[index % PATHS],
      arrivals: new Map(),
    }));
    const urls = (await startBrokers(scope)).map(({ broker }) => broker.url);
    const start = (role: string, ...args: string[]): Promise<Server> =>
      startServer(scope, ['--nats', urls.join(), '--nats-replicas', '3', '--role', role, ...args]);
    const [feed, gateway, ...pricers] = await Promise.all([
      start('feed', '--feed', 'push', '--max-symbols', String(symbols)),
      start('gateway'),
      start('pricer', ...SMALL_MODEL),
      start('pricer', ...SMALL_MODEL),
    ]);
    let postsRefused = 0;
    async function post(pick: (bars: readonly Bar[]) => readonly Bar[]): Promise<void> {
      const waiting = markets.values();
      const postInTurn = async (): Promise<void> => {
        for (const { symbol, bars } of waiting) {
          await until(`a post of ${symbol}`, async () => {
            const { status } = await feed.tryPost(symbol, pick(bars));
            if (status !== 202) postsRefused++;
            return status === 202;
          });
        }
      };
      await Promise.all(Array.from({ length: POSTS_AT_ONCE }, postInTurn));
    }

    let lastHeard = 0;
    let missed = 0;
    /** Waits for every symbol's chain after a bar, and gives their delays in seconds. */
    async function delays(index: number, since: number): Promise<number[]> {
      const time = endOf(markets[0].bars[index]);
      const arrivals = (): number[] => markets.flatMap((market) => market.arrivals.get(time) ?? []);
      lastHeard = performance.now();
      while (arrivals().length < symbols && performance.now() - lastHeard < SILENCE_MS)
        await setTimeout(POLL_MS);
      missed += symbols - arrivals().length;
      return arrivals().map((at) => (at - since) / 1000);
    }
    async function closeBar(index: number): Promise<object> {
      const since = performance.now();
      const stored = round((await millisecondsOf(() => post((bars) => [bars[index]]))) / 1000);
      const seconds = await delays(index, since);
      return { stored, medianChain: percentile(seconds, 0.5), lastChain: percentile(seconds, 1) };
    }

    const began = performance.now();
    await post((bars) => bars.slice(0, first));
    await until('the symbols', async () => (await gateway.symbols()).length === symbols);
    for (let offset = 0; offset < symbols; offset += LIMITS.subscriptions) {
      const client = connect({ url: gateway.url, WebSocket });
      scope.onTestFinished(() => client.close());
      for (const { symbol, bars, arrivals } of markets.slice(offset, offset + LIMITS.subscriptions)) {
        const request = {
          expiries: [closeAfter(bars[first], 2)],
          strikes: strikesAround(bars[first], STRIKES),
        };
        client.quotes({ symbol, ...request }).subscribe(({ time, status }) => {
          if (status !== 'live' || arrivals.has(time)) return;
          lastHeard = performance.now();
          arrivals.set(time, lastHeard);
        });
      }
    }
    const secondsToStart = percentile(await delays(first - 1, began), 1);

    const secondsFromEachClose: object[] = [];
    for (let index = first; index < first + timed; index++) secondsFromEachClose.push(await closeBar(index));
    const megabytes = async (server: Server): Promise<number> => round(await server.residentMegabytes());
    const megabytesOf = {
      feed: await megabytes(feed),
      gateway: await megabytes(gateway),
      pricers: await Promise.all(pricers.map(megabytes)),
    };
    const takeovers = pricers.map(({ process }) => process.stderr.split('took a symbol over').length - 1);

    await pricers[1].process.stop('SIGKILL');
    const secondsWithAPricerKilled = await closeBar(first + timed);
    return {
      symbols,
      missed,
      postsRefused,
      secondsToStart,
      secondsFromEachClose,
      secondsWithAPricerKilled,
      megabytesOf,
      takeovers,
    };
  });
}
