import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { blackScholes, mean } from '@bellwether/core-math';
import { DAY_MS, type Bar } from '@bellwether/market';
import type { PostedMarketQuotes } from '@bellwether/protocol';
import {
  closeAfter,
  endOf,
  Peer,
  scratchFolder,
  SESSION_BARS,
  startServer,
  syntheticBars,
  withScope,
  type Scope,
  type Server,
} from '@bellwether/testing';
import Database from 'libsql';
import { millisecondsOf, percentile, quarters, round } from '../figures.js';

const EXPIRIES = [2, 3, 4];
const STRIKES = 50;

export interface RecordCostFigures {
  readonly contracts: number;
  /** What the session's chains and market quotes added to the folder. */
  readonly megabytesASession: number;
  /** Each pair is without the record, and with it. */
  readonly medianMsABar: readonly number[];
  readonly cpuMsABar: readonly number[];
  readonly pagedChains: number;
  readonly residentMegabytesByQuarter: readonly number[];
}

/** Synthetic quotes in cents of three expiries, at strikes so near `centre` that the default chain has them all. */
function marketAfter(bar: Bar, centre: number): PostedMarketQuotes {
  const quotes = EXPIRIES.flatMap((sessions) =>
    Array.from({ length: STRIKES }, (_, rung) =>
      Number((centre * (0.95 + (0.1 * rung) / STRIKES)).toFixed(2)),
    ).flatMap((strike) =>
      (['call', 'put'] as const).map((right) => {
        const { price } = blackScholes({ right, spot: bar.close, strike, years: sessions / 252, vol: 0.6 });
        const bid = Math.floor(99 * price) / 100;
        return { expiry: closeAfter(bar, sessions), strike, right, bid, ask: Math.ceil(101 * price) / 100 };
      }),
    ),
  );
  return { symbol: 'XYZ', time: endOf(bar), quotes };
}

const bytesIn = (folder: string): number =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

const cpuMsOf = async (server: Server): Promise<number> =>
  1000 * (await server.metrics()).process_cpu_seconds_total;

/** Fills a record with copies of its chains on earlier days, since pricing a year of them takes hours. */
function repeatRecord(folder: string, copies: number): void {
  const db = new Database(join(folder, 'record.sqlite'));
  const [[last]] = db.prepare('SELECT max(sequence) FROM entries').raw().all() as number[][];
  const copy = db.prepare(`
    INSERT INTO entries (shelf, symbol, day, time, bytes)
    SELECT shelf, symbol, day - ?, time - ?, bytes FROM entries WHERE sequence BETWEEN 2 AND ?`);
  for (let days = 1; days <= copies; days++) copy.run([days, days * DAY_MS, last]);
  db.close();
}

async function pageOut(
  scope: Scope,
  args: readonly string[],
): Promise<Pick<RecordCostFigures, 'pagedChains' | 'residentMegabytesByQuarter'>> {
  const server = await startServer(scope, args);
  await server.quotes('XYZ');
  const resident: number[] = [];
  let pagedChains = 0;
  for (let next: unknown = '/v1/record?symbol=XYZ'; typeof next === 'string';) {
    const { body } = await server.request(next);
    pagedChains += (body.chains as unknown[]).length;
    next = body.next;
    resident.push(await server.residentMegabytes());
  }
  return { pagedChains, residentMegabytesByQuarter: quarters(resident) };
}

/**
 * Posts a session's bars and market quotes in turn to a server that records and to one that does not, each with a
 * subscriber. Then it pages through a record of `sessions` such sessions.
 */
export function recordCost({
  bars: count = SESSION_BARS,
  sessions = 252,
  paths = 4000,
  episodes = 20,
} = {}): Promise<RecordCostFigures> {
  return withScope(async (scope) => {
    const history = (episodes + 2) * SESSION_BARS;
    const bars = syntheticBars('XYZ', history + count);
    const model = [
      '--feed',
      'push',
      '--workers',
      '1',
      '--paths',
      String(paths),
      '--episodes',
      String(episodes),
    ];
    const folder = scratchFolder(scope);
    const recording = [...model, '--record', '--data-dir', folder];
    const first = await startServer(scope, recording);
    await first.post('XYZ', bars.slice(0, history));
    await first.quotes('XYZ');
    await first.process.stop();
    const before = bytesIn(folder);

    const sides = await Promise.all(
      [[...model, '--data-dir', scratchFolder(scope)], recording].map(async (args) => {
        const server = await startServer(scope, args);
        await server.post('XYZ', bars.slice(0, history));
        const peer = await Peer.open(scope, server.url);
        await peer.subscribe('a', { symbol: 'XYZ' });
        return { server, peer, cpuMs: await cpuMsOf(server), times: [] as number[] };
      }),
    );
    for (const [index, bar] of bars.slice(history).entries()) {
      for (const { server, peer, times } of index % 2 ? sides.toReversed() : sides) {
        await server.send('/v1/market-quotes', marketAfter(bar, bars[history].close));
        times.push(
          await millisecondsOf(() => Promise.all([server.post('XYZ', [bar]), peer.chainAfter('a', bar)])),
        );
      }
    }
    const cpuMsABar = await Promise.all(
      sides.map(async ({ server, cpuMs }) => round(((await cpuMsOf(server)) - cpuMs) / count)),
    );
    await Promise.all(sides.map(({ server }) => server.process.stop()));
    const megabytesASession = round((((bytesIn(folder) - before) / count) * SESSION_BARS) / 1e6);

    repeatRecord(folder, sessions - 1);
    const sizes = sides[1].peer
      .chains('a')
      .filter(({ comparisons }) => comparisons)
      .map(({ quotes }) => quotes.length);
    return {
      contracts: round(mean(sizes)),
      megabytesASession,
      medianMsABar: sides.map(({ times }) => percentile(times, 0.5)),
      cpuMsABar,
      ...(await pageOut(scope, recording)),
    };
  });
}
