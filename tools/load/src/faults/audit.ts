import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { formatTime } from '@bellwether/market';
import type { Chain } from '@bellwether/protocol';
import {
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  writeBarFile,
  type Api,
  type Scope,
} from '@bellwether/testing';
import type { Poster } from './poster.js';

/** `price` has no workers. */
const MODEL = SMALL_MODEL.slice(0, SMALL_MODEL.indexOf('--workers'));

async function storedTimes(api: Api, kind: 'bars' | 'market-quotes', symbol: string): Promise<Set<string>> {
  const times = new Set<string>();
  let page: unknown = `/v1/${kind}?${String(new URLSearchParams({ symbol }))}`;
  while (typeof page === 'string') {
    const { body } = await api.request(page);
    for (const { time } of (body.bars ?? body.snapshots) as { time: string }[]) times.add(time);
    page = body.next;
  }
  return times;
}

/** How many of the bars, snapshots and events that were acknowledged the cluster no longer lists. */
export async function countLost(api: Api, { symbol, bars, snapshots, events }: Poster): Promise<number> {
  const storedBars = await storedTimes(api, 'bars', symbol);
  const storedSnapshots = await storedTimes(api, 'market-quotes', symbol);
  const storedEvents = (await api.events()).filter((event) => event.symbol === symbol);
  return [
    ...bars.filter(({ time }) => !storedBars.has(formatTime(time))),
    ...snapshots.filter(({ time }) => !storedSnapshots.has(time)),
    ...events.filter(({ time }) => !storedEvents.some((event) => event.time.startsWith(time))),
  ].length;
}

/** Whether chains are all what the `price` command makes of the posts that were acknowledged. */
export async function equalPrice(scope: Scope, poster: Poster, chains: readonly Chain[]): Promise<boolean> {
  const { symbol, bars, snapshots, events, expiry } = poster;
  const folder = scratchFolder(scope);
  function writeTable(name: string, rows: readonly object[]): string {
    const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row) as unknown[])];
    writeFileSync(join(folder, name), lines.map((cells) => `${cells.join()}\n`).join(''));
    return join(folder, name);
  }
  const quotes = snapshots.flatMap(({ time, quotes: rows }) => rows.map((row) => ({ time, ...row })));
  const { stdout, stderr, code } = await runBellwether([
    ...['price', '--json', '--symbol', symbol, '--expiry', expiry, ...MODEL],
    ...['--bars', writeBarFile(scope, bars)],
    ...['--events', writeTable('events.csv', events)],
    ...['--market-quotes', writeTable('quotes.csv', quotes)],
  ]);
  if (code !== 0) throw new Error(`price failed: ${stderr}`);
  const essence = ({ time, status, quotes: all, events: due }: Chain): unknown => ({
    time,
    status,
    all,
    due,
  });
  const expected = JSON.parse(stdout) as Chain;
  const isMarked = expected.quotes.some(({ mark }) => typeof mark === 'number');
  return isMarked && chains.every((chain) => isDeepStrictEqual(essence(chain), essence(expected)));
}
