import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { createRandom } from '@bellwether/core-math';
import type { Bar } from '@bellwether/market';
import { recordPageSchema, type Chain, type RecordedChain } from '@bellwether/protocol';
import {
  type Api,
  closeAfter,
  endOf,
  LocalBroker,
  Peer,
  quotesAfter,
  scratchFolder,
  SESSION_BARS,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  until,
  withScope,
} from '@bellwether/testing';
import { millisecondsOf } from '../figures.js';

/** Counted in the time that a life's first bar took, so that a slow machine is killed at the same stages. */
const LONGEST_LIFE = 5;
const LONGEST_PAUSE = 1;
const BARS_A_LIFE = 100;

export interface RecordKillFigures {
  readonly kills: number;
  readonly chains: number;
  /** Those that differ from an earlier reading of the record, or from what a subscriber got. */
  readonly changed: number;
  readonly doubled: number;
  readonly gaps: number;
  /** Chains whose `gap` is not just the bars since the chain before. */
  readonly mismarked: number;
}

/** Fails if any chain is not whole. */
async function readRecord(server: Api): Promise<RecordedChain[]> {
  const chains: RecordedChain[] = [];
  for (let next: string | null = '/v1/record?symbol=XYZ'; next !== null;) {
    const page = recordPageSchema.parse((await server.request(next)).body);
    chains.push(...page.chains);
    next = page.next;
  }
  return chains;
}

/** Posts each bar's option quotes and then the bar, until the server dies. Returns how many bars it acknowledged. */
async function postUntilDead(server: Api, bars: readonly Bar[], pauseMs: () => number): Promise<number> {
  for (const [index, bar] of bars.entries()) {
    await server
      .send('/v1/market-quotes', quotesAfter('XYZ', bar, closeAfter(bar, 2)))
      .catch(() => undefined);
    if ((await server.tryPost('XYZ', [bar]).catch(() => undefined))?.status !== 202) return index;
    await setTimeout(pauseMs());
  }
  return bars.length;
}

function isMismarked({ time, gap }: RecordedChain, before: RecordedChain, ends: readonly string[]): boolean {
  const missed = ends.slice(ends.indexOf(before.time ?? '') + 1, ends.indexOf(time ?? ''));
  return !isDeepStrictEqual(gap, missed.length > 0 ? { from: missed[0], to: missed.at(-1) } : undefined);
}

/** Kills a recording server with SIGKILL at random moments. With `cluster=1` its store is a broker. */
export function recordKills({
  count = 50,
  seed = 1,
  cluster = 0,
  natsServer = 'nats-server',
} = {}): Promise<RecordKillFigures> {
  return withScope(async (scope) => {
    const random = createRandom(seed);
    const store = cluster
      ? ['--nats', (await new LocalBroker(scope, natsServer).start()).url]
      : ['--data-dir', scratchFolder(scope)];
    const args = ['--feed', 'push', '--record', ...store, ...SMALL_MODEL];
    const bars = syntheticBars('XYZ', 2 * SESSION_BARS + count * BARS_A_LIFE + 1);
    const published: Chain[] = [];
    const changed = new Set<string | null>();
    let record: RecordedChain[] = [];
    let posted = 2 * SESSION_BARS;

    for (let life = 0; ; life++) {
      const server = await startServer(scope, args);
      // The bar in flight at a kill may or may not have been stored, so its sender posts it again.
      await server.post('XYZ', bars.slice(life === 0 ? 0 : posted, ++posted));
      const newest = endOf(bars[posted - 1]);
      await until('the newest chain', async () => {
        const { chains } = (await server.request(`/v1/record?symbol=XYZ&from=${newest}`)).body;
        return Array.isArray(chains) && chains.length > 0;
      });
      const before = record;
      record = await readRecord(server);
      for (const [index, chain] of before.entries())
        if (!isDeepStrictEqual(chain, record[index])) changed.add(chain.time);
      if (life === count) break;

      const peer = await Peer.open(scope, server.url);
      await peer.subscribe('a', { symbol: 'XYZ' });
      const bar = bars[posted++];
      const barMs = await millisecondsOf(() =>
        Promise.all([server.post('XYZ', [bar]), peer.chainAfter('a', bar)]),
      );
      const death = setTimeout(random.uniform() * LONGEST_LIFE * barMs).then(() =>
        server.process.stop('SIGKILL'),
      );
      posted += await postUntilDead(
        server,
        bars.slice(posted, posted + BARS_A_LIFE - 2),
        () => random.uniform() * LONGEST_PAUSE * barMs,
      );
      await death;
      published.push(...peer.chains('a'));
    }

    const byInputs = new Map(published.map((chain) => [chain.fingerprint?.inputs, chain.quotes]));
    for (const { time, fingerprint, quotes } of record)
      if (!isDeepStrictEqual(quotes, byInputs.get(fingerprint?.inputs) ?? quotes)) changed.add(time);
    const ends = bars.map(endOf);
    return {
      kills: count,
      chains: record.length,
      changed: changed.size,
      doubled: record.length - new Set(record.map(({ time }) => time)).size,
      gaps: record.filter(({ gap }) => gap).length,
      mismarked: record.slice(1).filter((chain, index) => isMismarked(chain, record[index], ends)).length,
    };
  });
}
