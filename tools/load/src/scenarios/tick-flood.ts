import { setTimeout } from 'node:timers/promises';
import { BAR_MS } from '@bellwether/market';
import { openSocket, startServer, withScope } from '@bellwether/testing';
import { percentile, quarters, round } from '../figures.js';
import { openDesk } from './desk.js';

/** Enough of a frame to hold its spot. Parsing whole chains would time this tool, not the server. */
const HEAD_BYTES = 200;
const QUIET_BARS = 5;
const BAR_GAP_MS = 2000;

export interface TickFloodFigures {
  readonly ticksPerSecondOfSymbol: number;
  readonly valuesPerSecondOfClient: number;
  /** From a tick's post to its chain at a client. A client that fell behind would see this grow. */
  readonly lagMs: { readonly medianByQuarter: number[]; readonly p99: number; readonly most: number };
  /** Clients whose last chain, once the ticks had stopped, was not at the last tick. */
  readonly clientsBehind: number;
  /** The median time to close a bar on every symbol, for a client that follows no ticks. */
  readonly barCloseMs: { readonly quiet: number; readonly flooded: number };
  readonly residentMegabytesByQuarter: readonly number[];
}

/**
 * Floods some symbols with ticks while their bars close. Each client follows one symbol's chain of 100 contracts, in
 * one of `requests` different forms.
 */
export function tickFlood({
  symbols = 10,
  clients = 100,
  requests = 1,
  ticksPerSecond = 1000,
  postsPerSecond = 20,
  seconds = 120,
  paths = 4000,
  historySessions = 25,
} = {}): Promise<TickFloodFigures> {
  return withScope(async (scope) => {
    const server = await startServer(scope, ['--feed', 'push', '--paths', String(paths)]);
    const floodedBars = Math.ceil((seconds * 1000) / BAR_GAP_MS);
    const size = { symbols, bars: 2 * QUIET_BARS + floodedBars, historySessions };
    const desk = await openDesk(scope, { intake: server, gateway: server }, size);

    // A tick's price is its name.
    const postedAt = new Map<number, number>();
    const lastPosted = new Map<string, number>();
    const lags: number[] = [];
    const heard = await Promise.all(
      Array.from({ length: clients }, async (_, index) => {
        const request = desk.request(desk.symbols[index % symbols]);
        const client = { symbol: request.symbol, spot: NaN };
        const socket = await openSocket(scope, server.url, { skipUTF8Validation: true });
        socket.on('message', (data: Buffer) => {
          client.spot = Number(/"spot":([^,]+)/.exec(data.toString('latin1', 0, HEAD_BYTES))?.[1]);
          const since = postedAt.get(client.spot);
          if (since !== undefined) lags.push(performance.now() - since);
        });
        const shift = 1 + (Math.floor(index / symbols) % requests) / 1000;
        const strikes = request.strikes.map((strike) => strike * shift);
        socket.send(JSON.stringify({ type: 'subscribe', id: 'a', ...request, strikes, ticks: true }));
        return client;
      }),
    );

    let sent = 0;
    let isFlooding = true;
    async function flood(symbol: string): Promise<void> {
      const start = performance.now();
      for (let posts = 1, own = 0; ; posts++) {
        await setTimeout(start + (posts * 1000) / postsPerSecond - performance.now());
        const isLast = !isFlooding;
        const { time, close } = desk.newest(symbol);
        const elapsed = performance.now() - start;
        const stamp = new Date(time + BAR_MS + 1 + (elapsed % BAR_MS)).toISOString();
        const count = Math.max(1, Math.round((elapsed * ticksPerSecond) / 1000) - own);
        const ticks = Array.from({ length: count }, () => ({
          time: stamp,
          price: close * (1 + Math.sin(++sent) / 2000),
        }));
        own += count;
        postedAt.set(ticks[count - 1].price, performance.now());
        lastPosted.set(symbol, ticks[count - 1].price);
        await server.send('/v1/ticks', { symbol, ticks });
        if (isLast) return;
      }
    }

    const quiet = await desk.closeBars(QUIET_BARS);
    const flooded: number[] = [];
    const resident: number[] = [];
    const start = performance.now();
    const floods = desk.symbols.map(flood);
    for (let bar = 1; bar <= floodedBars; bar++) {
      await setTimeout(Math.max(start + bar * BAR_GAP_MS - performance.now(), BAR_GAP_MS / 4));
      flooded.push(...(await desk.closeBars(1)));
      resident.push(await server.residentMegabytes());
    }
    isFlooding = false;
    await Promise.all(floods);
    const elapsed = (performance.now() - start) / 1000;
    await setTimeout(BAR_GAP_MS);
    const clientsBehind = heard.filter(({ symbol, spot }) => spot !== lastPosted.get(symbol)).length;
    quiet.push(...(await desk.closeBars(QUIET_BARS)));

    const quarter = (index: number): number[] =>
      lags.slice((lags.length * index) / 4, (lags.length * (index + 1)) / 4);
    return {
      ticksPerSecondOfSymbol: round(sent / symbols / elapsed),
      valuesPerSecondOfClient: round(lags.length / clients / elapsed),
      lagMs: {
        medianByQuarter: [0, 1, 2, 3].map((index) => percentile(quarter(index), 0.5)),
        p99: percentile(lags, 0.99),
        most: percentile(lags, 1),
      },
      clientsBehind,
      barCloseMs: { quiet: percentile(quiet, 0.5), flooded: percentile(flooded, 0.5) },
      residentMegabytesByQuarter: quarters(resident),
    };
  });
}
