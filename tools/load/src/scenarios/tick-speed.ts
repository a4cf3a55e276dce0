import { setTimeout } from 'node:timers/promises';
import { formatOptionSymbol, type Bar } from '@bellwether/market';
import { LIMITS, type Position } from '@bellwether/protocol';
import { closeAfter, Peer, type Scope, startServer, tickAfter, withScope } from '@bellwether/testing';
import { millisecondsOf, percentile } from '../figures.js';
import { openDesk } from './desk.js';
import type { SpeedFigures } from './speed.js';

interface TickSize {
  /** The chain of `barToQuote`, or the risk of 200 American positions. */
  readonly topic: 'quotes' | 'risk';
  readonly paths: number;
  readonly historySessions: number;
  /** Another build's `bellwether.js`. */
  readonly program?: string;
}

type TickFigures = Pick<SpeedFigures, 'medianMs' | 'quartilesMs'>;

/** Calls and puts at 20 strikes near the money, at each of the next five closes. */
function bookAfter(symbol: string, bar: Bar): Position[] {
  return Array.from({ length: 200 }, (_, index) => ({
    symbol: formatOptionSymbol({
      root: symbol,
      expiry: closeAfter(bar, 1 + Math.floor(index / 40)),
      strike: Number((bar.close * (0.95 + ((index % 40) >> 1) / 200)).toFixed(2)),
      right: index % 2 === 0 ? 'call' : 'put',
    }),
    quantity: (index % 3) - 1 || 2,
  }));
}

/** Starts a server and a subscriber. Gives a function that posts the nth tick, and waits for its answer. */
async function followTicks(
  scope: Scope,
  { topic, paths, historySessions, program }: TickSize,
): Promise<(index: number) => Promise<unknown>> {
  const flags = ['--feed', 'push', '--paths', String(paths), '--workers', '1'];
  const server = await startServer(scope, topic === 'risk' ? [...flags, '--rate', '0.04'] : flags, {
    program,
  });
  const desk = await openDesk(
    scope,
    { intake: server, gateway: server },
    { symbols: 1, bars: 1, historySessions },
  );
  await desk.closeBars();
  const [symbol] = desk.symbols;
  const bar = desk.newest(symbol);
  const peer = await Peer.open(scope, server.url);
  const request = topic === 'risk' ? { topic, positions: bookAfter(symbol, bar) } : desk.request(symbol);
  const first = await peer.subscribe('a', { ...request, ticks: true });
  if (first.type !== topic) throw new Error(`a subscription got ${JSON.stringify(first)}`);
  return (index) => {
    const tick = tickAfter(symbol, bar, index * 100, bar.close * (1 + Math.sin(index) / 1000));
    return Promise.all([peer.find(() => true, peer.messages.length), server.send('/v1/ticks', tick)]);
  };
}

/** Posts ticks to one server for each size, in turn. They are spaced, so that none waits for the rate limit. */
export function timeTicks(ticks: number, ...sizes: TickSize[]): Promise<TickFigures[]> {
  return withScope(async (scope) => {
    const servers = [];
    for (const size of sizes)
      servers.push({ post: await followTicks(scope, size), times: new Array<number>() });
    for (let index = 1; index <= ticks; index++) {
      for (const { post, times } of servers) {
        await setTimeout(1000 / LIMITS.tickValuesPerSecond);
        times.push(await millisecondsOf(() => post(index)));
      }
    }
    return servers.map(({ times }) => ({
      medianMs: percentile(times, 0.5),
      quartilesMs: [percentile(times, 0.25), percentile(times, 0.75)],
    }));
  });
}

/** From a posted tick to the chain of `barToQuote` at a client. */
export async function tickToQuote({
  paths = 4000,
  ticks = 101,
  historySessions = 25,
} = {}): Promise<TickFigures> {
  const [figures] = await timeTicks(ticks, { topic: 'quotes', paths, historySessions });
  return figures;
}
