import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createModel, describeModel, observe, quoteChain } from '@bellwether/engine';
import { PROVIDER_MARKETS, demoBars, providerFeed } from '@bellwether/feed';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import {
  LocalBroker,
  MockProvider,
  needProgram,
  Peer,
  scratchFolder,
  SMALL_MODEL,
  spawnServer,
  startServer,
  until,
} from '@bellwether/testing';
import { createCalendar } from '@bellwether/market';
import { expect, test } from 'vitest';

const at = (clock) => Date.parse(`2026-03-10T${clock}Z`);
const asJson = (value) => JSON.parse(JSON.stringify(value));

function startMock(t, provider) {
  const calendar = createCalendar(PROVIDER_MARKETS[provider]);
  const bars = demoBars({ symbol: 'XYZ', calendar, from: Date.parse('2026-03-08T08:00Z') });
  const market = Array.from({ length: calendar.market === 'crypto' ? 700 : 156 }, () => ({
    symbol: 'XYZ',
    ...bars.next().value,
  }));
  return MockProvider.start(t, provider, market, at('15:02'));
}

/** Gives a child process a wall clock that the test sets, so that the market is open whenever the test runs. */
function childClock(t, start) {
  const folder = scratchFolder(t);
  const [offset, draft, preload] = ['offset', 'draft', 'clock.mjs'].map((name) => join(folder, name));
  const set = (time) => {
    writeFileSync(draft, String(time - Date.now()));
    renameSync(draft, offset);
  };
  set(start);
  writeFileSync(
    preload,
    `import { readFileSync } from 'node:fs';
     const { now } = Date;
     Date.now = () => now() + Number(readFileSync(${JSON.stringify(offset)}));`,
  );
  return { set, env: { NODE_OPTIONS: `--import=${pathToFileURL(preload)}` } };
}

/** The model after following a mock to 15:30, with or without losing the connection from 15:07 to 15:23. */
async function follow(t, provider, { broken }) {
  const mock = await startMock(t, provider);
  const calendar = createCalendar(PROVIDER_MARKETS[provider]);
  let model = createModel({ symbol: 'XYZ', calendar, settings: { paths: 100, episodes: 1 } });
  const options = {
    symbols: ['XYZ'],
    calendar,
    sessions: SESSIONS_KEPT,
    env: mock.env,
    timing: { retryMs: 10, pageGapMs: 0 },
  };
  const following = providerFeed({ provider, now: () => mock.time, ...options }).batches.subscribe((bars) => {
    model = observe(model, bars);
  });
  t.onTestFinished(() => following.unsubscribe());
  await until('a subscription', () => mock.subscribed);
  mock.advanceTo(at('15:07'));
  await until('the first bar', () => model.time === at('15:05'));
  if (broken) mock.drop();
  mock.advanceTo(at('15:23'));
  await until('the gap to be filled', () => model.time === at('15:20'));
  mock.advanceTo(at('15:30'));
  await until('the last bar', () => model.time === at('15:30'));
  return model;
}

test.for(['alpaca', 'massive', 'binance'])(
  '%s, cut off in mid-session, ends with the bars and quotes of an unbroken run',
  async (provider, t) => {
    const [broken, unbroken] = await Promise.all(
      [true, false].map((broken) => follow(t, provider, { broken })),
    );
    expect(quoteChain(unbroken, {}).status).toBe('live');
    expect(quoteChain(broken, {})).toEqual(quoteChain(unbroken, {}));
    expect(describeModel(broken)).toEqual(describeModel(unbroken));
  },
);

test('a server that loses its provider turns stale, and then serves what an unbroken run gives', async (t) => {
  // The adapters differ only below the feed, so one server is enough for each run.
  const provider = process.env.MOCK_PROVIDER ?? 'alpaca';
  const mock = await startMock(t, provider);
  const clock = childClock(t, mock.time);
  const advanceTo = (time) => {
    mock.advanceTo(at(time));
    clock.set(at(time));
  };
  const args = ['--feed', provider, '--symbol', 'XYZ', ...SMALL_MODEL];
  const [server, unbroken] = await Promise.all([
    startServer(t, args, { env: { ...mock.env, ...clock.env } }),
    follow(t, provider, { broken: false }),
  ]);
  const reaches = (time, status) =>
    until(`${status} quotes at ${time}`, async () => {
      const chain = await server.quotes('XYZ');
      return chain.status === status && Date.parse(chain.time) === at(time) && chain;
    });

  await until('a subscription', () => mock.subscribed);
  advanceTo('15:07');
  await reaches('15:05', 'live');

  mock.upgradeStatuses.push(...Array(100).fill(503));
  mock.drop();
  await server.process.prints('stderr', /trying again/);
  advanceTo('15:23');
  await reaches('15:05', 'stale');

  mock.upgradeStatuses.length = 0;
  await reaches('15:20', 'live');
  advanceTo('15:30');
  const expected = asJson(quoteChain(unbroken, {}));
  expect(expected.quotes.length).toBeGreaterThan(0);
  await expect.poll(() => server.quotes('XYZ'), { timeout: 60_000 }).toEqual(expected);

  const view = await (await Peer.open(t, server.url)).subscribe('m', { topic: 'model', symbol: 'XYZ' });
  expect(view.bars).toEqual(asJson(describeModel(unbroken).bars));
  expect(server.process.stderr).not.toMatch(/mock-(alpaca|massive)/);
});

test.for([
  ['alpaca', ['--market-quotes', 'feed'], ['dividend']],
  ['deribit', [], []],
])("%s's events, option quotes and ticks reach a server's chain", async ([provider, flags, kinds], t) => {
  const mock = await startMock(t, provider);
  const { close } = mock.rows.findLast(({ time }) => time < at('15:00'));
  const option = { symbol: 'XYZ', expiry: '2026-03-13', strike: Math.round(close), right: 'call' };
  mock.options = [{ ...option, bid: 0.02 * close, ask: 0.03 * close, updated: mock.time }];
  mock.actions = [{ symbol: 'XYZ', kind: 'dividend', date: '2026-03-12', value: 0.26 }];
  const env = { ...mock.env, ...childClock(t, mock.time).env };
  const server = await startServer(t, ['--feed', provider, '--symbol', 'XYZ', ...flags, ...SMALL_MODEL], {
    env,
  });

  const chain = await until('everything', async () => {
    mock.trade({ symbol: 'XYZ', time: mock.time, price: close + 0.01 });
    const newest = await server.quotes('XYZ', { ticks: 'true' });
    const isWhole = newest.quotes.some(({ market }) => market) && newest.events.length === kinds.length;
    return isWhole && newest.spot === close + 0.01 && newest;
  });
  expect(chain.events.map(({ kind }) => kind)).toEqual(kinds);
  expect(chain.quotes[0]).toMatchObject({
    strike: option.strike,
    market: { bid: expect.closeTo(0.02 * close, 1) },
  });
});

test.for(['one process', 'a cluster'])(
  'in %s, an action that the feed leaves out is a warning on the chain',
  async (form, t) => {
    const broker = form === 'a cluster' && (await new LocalBroker(t, needProgram(t, 'nats-server')).start());
    const store = broker ? ['--nats', broker.url] : [];
    const mock = await startMock(t, 'massive');
    mock.actions = [{ symbol: 'XYZ', kind: 'dividend', date: '2026-03-12', value: undefined }];
    const env = { ...mock.env, ...childClock(t, mock.time).env };
    const server = await startServer(t, ['--feed', 'massive', '--symbol', 'XYZ', ...store, ...SMALL_MODEL], {
      env,
    });
    const found = await until('the warning', async () =>
      (await server.quotes('XYZ')).diagnostics.find(({ code }) => code === 'action-left-out'),
    );
    expect(found.message).toContain('a dividend with no amount or date (2026-03-12)');
  },
);

test('a refused key stops the server with one clear message', async (t) => {
  const mock = await startMock(t, 'massive');
  const env = { ...mock.env, MASSIVE_API_KEY: 'hunter2' };
  const server = spawnServer(t, ['--feed', 'polygon', '--symbol', 'XYZ', ...SMALL_MODEL], { env });
  expect(await server.exited).toBe(2);
  expect(server.stderr).toMatch(/^error: Massive: access was refused: check MASSIVE_API_KEY/m);
  expect(server.stderr).not.toContain('hunter2');
});
