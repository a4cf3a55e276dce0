import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { createRandom } from '@bellwether/core-math';
import { formatTime, type Bar } from '@bellwether/market';
import { marketQuotePageSchema } from '@bellwether/protocol';
import {
  type Api,
  closeAfter,
  quotesAfter,
  scratchFolder,
  SESSION_BARS,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  tickAfter,
  withScope,
} from '@bellwether/testing';
import Database from 'libsql';

const LONGEST_LIFE_MS = 250;
/** More than a server can take in one life. */
const BARS_A_LIFE = 400;
const EVENT_POSTS_A_LIFE = 20;
const NEWS_FROM = Date.UTC(2030, 0, 2);
const MINUTE_MS = 60_000;

export interface KillFigures {
  readonly kills: number;
  readonly acknowledged: number;
  readonly lost: number;
  /** Posts of two events that were acknowledged, and of all such posts those that are missing or half there. */
  readonly eventPosts: number;
  readonly eventPostsBroken: number;
  readonly quotesEqual: boolean;
}

/** Posts bars one by one until the server dies, and returns how many it acknowledged. */
async function postUntilDead(server: Api, bars: readonly Bar[]): Promise<number> {
  for (const [index, bar] of bars.entries()) {
    const answer = await server.tryPost('XYZ', [bar]).catch(() => undefined);
    if (answer?.status !== 202) return index;
  }
  return bars.length;
}

/** Two events of one time, which must be stored together or not at all. */
const eventsAt = (index: number): object[] =>
  ['XYZ', 'ABC'].map((symbol) => ({ symbol, kind: 'news', time: formatTime(NEWS_FROM + index * MINUTE_MS) }));

/** Posts events until the server dies, and returns the index of the first post that it did not acknowledge. */
async function postEventsUntilDead(server: Api, from: number): Promise<number> {
  for (let index = from; index < from + EVENT_POSTS_A_LIFE; index++) {
    const answer = await server.send('/v1/events', { events: eventsAt(index) }).catch(() => undefined);
    if (answer?.status !== 202) return index;
    await setTimeout(LONGEST_LIFE_MS / EVENT_POSTS_A_LIFE);
  }
  return from + EVENT_POSTS_A_LIFE;
}

/** Option quotes and a tick after a bar. A tick is not stored, so its sender posts it again after a restart. */
function postMarket(server: Api, bar: Bar): Promise<unknown> {
  return Promise.allSettled([
    server.send('/v1/market-quotes', quotesAfter('XYZ', bar, closeAfter(bar, 2))),
    server.send('/v1/ticks', tickAfter('XYZ', bar, 1000, bar.close * 1.001)),
  ]);
}

function storedBars(folder: string): Map<number, unknown> {
  const db = new Database(join(folder, 'bars.sqlite'));
  const rows = db.prepare('SELECT time, open, high, low, close, volume FROM bars').all() as Bar[];
  db.close();
  return new Map(rows.map((bar) => [bar.time, bar]));
}

/** Kills a server with SIGKILL at random moments while every kind of input is posted, and compares it with one that never died. */
export function kills({ count = 50, seed = 1 } = {}): Promise<KillFigures> {
  return withScope(async (scope) => {
    const random = createRandom(seed);
    const folder = scratchFolder(scope);
    const args = ['--feed', 'push', ...SMALL_MODEL];
    const bars = syntheticBars('XYZ', 2 * SESSION_BARS + count * (BARS_A_LIFE + 1));

    let acknowledged = 0;
    let eventPosts = 0;
    for (let life = 0; life < count; life++) {
      const server = await startServer(scope, [...args, '--data-dir', folder]);
      // The first post of a life is slow, and would draw most of the kills to itself.
      await server.post('XYZ', bars.slice(acknowledged, (acknowledged += life === 0 ? 2 * SESSION_BARS : 1)));
      const death = setTimeout(random.uniform() * LONGEST_LIFE_MS).then(() => server.process.stop('SIGKILL'));
      const postingEvents = postEventsUntilDead(server, eventPosts);
      void postMarket(server, bars[acknowledged - 1]);
      acknowledged += await postUntilDead(server, bars.slice(acknowledged, acknowledged + BARS_A_LIFE));
      eventPosts = await postingEvents;
      await death;
    }

    const [survivor, unbroken] = await Promise.all([
      startServer(scope, [...args, '--data-dir', folder]),
      startServer(scope, args),
    ]);
    // The bar in flight at the last kill may or may not have been stored, so its sender posts it again.
    await survivor.post('XYZ', [bars[acknowledged]]);
    await unbroken.post('XYZ', bars.slice(0, acknowledged + 1));
    const events = await survivor.events();
    await unbroken.send('/v1/events', { events });
    const { snapshots } = marketQuotePageSchema.parse(
      (await survivor.request('/v1/market-quotes?symbol=XYZ')).body,
    );
    for (const snapshot of snapshots)
      await unbroken.send('/v1/market-quotes', { symbol: 'XYZ', ...snapshot });
    const eventCounts = Array.from(
      { length: eventPosts + 1 },
      (_, index) => events.filter(({ time }) => Date.parse(time) === NEWS_FROM + index * MINUTE_MS).length,
    );
    const [resumed, expected] = await Promise.all(
      [survivor, unbroken].map(async (server) => {
        await postMarket(server, bars[acknowledged]);
        return server.quotes('XYZ', { ticks: 'true' });
      }),
    );
    await survivor.process.stop();

    const stored = storedBars(folder);
    return {
      kills: count,
      acknowledged,
      lost: bars.slice(0, acknowledged).filter((bar) => !isDeepStrictEqual(stored.get(bar.time), bar)).length,
      eventPosts,
      eventPostsBroken: eventCounts.filter((count, index) => count !== 2 && (count > 0 || index < eventPosts))
        .length,
      quotesEqual: expected.quotes.some(({ market }) => market) && isDeepStrictEqual(resumed, expected),
    };
  });
}
