import { InputError } from '@bellwether/core-math';
import { describe, expect, test } from 'vitest';
import { backoffMs } from '../../src/providers/retry-interruptions.js';
import { at, PROVIDERS, stage, until } from './harness.js';

describe.each(PROVIDERS)('%s', (provider) => {
  test('pages through history, then streams each bar exactly once', async (t) => {
    const run = await stage(t, provider);
    run.mock.pageRows = 170;
    run.follow();
    await run.joined();
    expect(run.batches).toHaveLength(1);
    expect(run.bars()).toEqual(run.truth());

    for (const clock of ['15:05', '15:10', '15:15']) {
      run.mock.advanceTo(at(clock));
      await run.agrees();
    }
    expect(run.batches.flat()).toHaveLength(run.truth().length);
    expect(run.notices).toEqual([]);
  });

  test('backfills a long outage that began in mid-bar, and sends no partial bar', async (t) => {
    const run = await stage(t, provider);
    await run.followLive();
    run.mock.advanceTo(at('15:07'));
    run.mock.upgradeStatuses.push(...Array(1000).fill(503));
    run.mock.drop();
    await run.noticed(/HTTP 503/);
    run.mock.advanceTo(at('17:33'));
    run.mock.upgradeStatuses.length = 0;
    await run.agrees();
    run.mock.advanceTo(at('17:35'));
    await run.agrees();
    expect(run.batches.flat()).toHaveLength(run.truth().length);
  });

  test('replaces a socket that stops answering pings', async (t) => {
    const run = await stage(t, provider);
    run.mock.answersPings = false;
    run.follow({ timing: { pingMs: 10, timeoutMs: 300 } });
    await run.noticed(/no answer to pings/);
  });

  test('retries server errors and pages that are not bars', async (t) => {
    const run = await stage(t, provider);
    run.mock.replies.push({ status: 502, body: '<html>' }, { body: { maintenance: true } });
    await run.followLive();
    expect(run.notices).toEqual([
      expect.stringMatching(/HTTP 502/),
      expect.stringMatching(/other than bars/),
    ]);
  });

  test('skips what it cannot read or believe, and keeps the rest', async (t) => {
    const run = await stage(t, provider);
    await run.followLive();
    for (const socket of run.mock.peers.keys()) socket.send('\u001b[2Jnot json');
    run.mock.send([{ T: 'new', ev: 'new', e: 'new' }]);
    run.mock.publish([
      { ...run.row('AAA', '15:00'), low: -1 },
      { ...run.row('AAA', '15:00'), time: Date.parse('2036-03-10T15:00Z') },
    ]);
    run.mock.advanceTo(at('15:10'));
    await run.agrees();
    expect(run.notices).toEqual([
      expect.stringMatching(/unreadable message in: \?\[2Jnot json/),
      expect.stringMatching(/dropped a bar of AAA.*low is -1/),
      expect.stringMatching(/in the future/),
    ]);
  });

  test('closes its socket when unsubscribed', async (t) => {
    const run = await stage(t, provider);
    (await run.followLive()).unsubscribe();
    await until(() => expect(run.mock.peers.size).toBe(0));
  });
});

describe.each(['alpaca', 'massive'])('minutes from %s', (provider) => {
  const keyName = provider === 'alpaca' ? 'APCA_API_SECRET_KEY' : 'MASSIVE_API_KEY';

  test('a correction replaces its minute, even in a bar that came from history', async (t) => {
    const run = await stage(t, provider);
    await run.followLive();
    const bar = run.bar('AAA', '14:55');
    const minute = run.row('AAA', '14:57');
    run.mock.correct({ ...minute, high: 9999, volume: minute.volume + 100 });
    await until(() =>
      expect(run.bar('AAA', '14:55')).toEqual({ ...bar, high: 9999, volume: bar.volume + 100 }),
    );
  });

  test('a correction missed in an outage is fetched', async (t) => {
    const run = await stage(t, provider);
    await run.followLive();
    const bar = run.bar('AAA', '15:00');
    const minute = run.row('AAA', '15:04');
    run.mock.drop();
    run.mock.correct({ ...minute, volume: minute.volume + 100 });
    await until(() => expect(run.bar('AAA', '15:00').volume).toBe(bar.volume + 100));
  });

  test('a stray old minute does not stand in for its whole bar, and hours outside the session are left out', async (t) => {
    const run = await stage(t, provider);
    run.mock.correct({ ...run.row('AAA', '13:30'), time: at('13:29') });
    await run.followLive();
    run.mock.publish([run.row('AAA', '13:31'), run.row('AAA', '13:29')], true);
    run.mock.advanceTo(at('15:10'));
    await run.agrees();
  });

  test('history is adjusted for splits, and a backfill is not', async (t) => {
    const run = await stage(t, provider);
    await run.followLive();
    const queries = run.mock.requests.map(({ url }) => url.search);
    expect(queries[0]).toMatch(/adjustment=split|adjusted=true/);
    expect(queries.at(-1)).toMatch(/adjustment=raw|adjusted=false/);
  });

  test('a refused key stops the feed, and is not repeated in the message', async (t) => {
    const run = await stage(t, provider);
    run.follow({ env: { [keyName]: 'hunter2' } });
    const error = await run.failed();
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(keyName);
    expect(error.stack).not.toContain('hunter2');
    expect(run.mock.requests).toHaveLength(1);
  });

  test('a key that only the stream refuses stops the feed too', async (t) => {
    const run = await stage(t, provider);
    const echo = `bad key ${run.mock.env[keyName]}`;
    run.mock.loginFrames.push([
      { T: 'error', code: 402, msg: echo, ev: 'status', status: 'auth_failed', message: echo },
    ]);
    run.follow();
    expect((await run.failed()).message).toMatch(/the key was refused.*bad key \[key\]/);
    expect(run.mock.upgradesAt).toHaveLength(1);
  });

  test('a login that is never answered is tried again', async (t) => {
    const run = await stage(t, provider);
    run.mock.loginFrames.push([]);
    await run.followLive({ timing: { timeoutMs: 300 } });
    await run.noticed(/not confirmed/);
  });

  test('a missing or mangled key is refused before anything is sent', async (t) => {
    const run = await stage(t, provider);
    expect(() => run.follow({ env: { [keyName]: '' } })).toThrow(`set the environment variable ${keyName}`);
    expect(() => run.follow({ env: { [keyName]: 'hun\nter2' } })).toThrow(`${keyName} holds a space`);
  });

  test('an unknown symbol is reported, and the others go on', async (t) => {
    const run = await stage(t, provider);
    await run.followLive({ symbols: ['AAA', 'BBB', 'NOPE'] });
    expect(run.notices).toEqual([expect.stringMatching(/no history for NOPE/)]);
  });

  test('a redirect is not followed', async (t) => {
    const run = await stage(t, provider);
    const other = await stage(t, 'binance');
    run.mock.replies.push({ status: 302, headers: { location: other.mock.env.BELLWETHER_BINANCE_REST_URL } });
    run.follow();
    expect((await run.failed()).message).toMatch(/base URLs.*HTTP 302/);
    expect(other.mock.requests).toEqual([]);
  });
});

test('polygon is massive, under its old key variable', async (t) => {
  const run = await stage(t, 'massive');
  run.follow({
    provider: 'polygon',
    env: { MASSIVE_API_KEY: '', POLYGON_API_KEY: run.mock.env.MASSIVE_API_KEY },
  });
  await run.agrees();
});

test("massive's key is not sent to a next page on another origin", async (t) => {
  const run = await stage(t, 'massive');
  const other = await stage(t, 'massive');
  run.mock.replies.push({ body: { status: 'OK', next_url: other.mock.env.BELLWETHER_MASSIVE_REST_URL } });
  run.follow();
  expect((await run.failed()).message).toMatch(/refused to follow/);
  expect(other.mock.requests).toEqual([]);
});

test('massive is asked for a long history in spans that meet', async (t) => {
  const run = await stage(t, 'massive');
  run.follow({ sessions: 45, symbols: ['AAA'] });
  await run.joined();
  const spans = run.mock.requests.slice(0, 3).map(({ url }) => url.pathname.split('/').slice(-2).map(Number));
  expect([spans[1][0], spans[2][0], spans[2][1]]).toEqual([spans[0][1] + 1, spans[1][1] + 1, at('15:02')]);
});

test("alpaca's delayed feed runs fifteen minutes behind the clock", async (t) => {
  const run = await stage(t, 'alpaca');
  await run.followLive({
    env: { BELLWETHER_ALPACA_FEED: 'delayed_sip' },
    now: () => run.mock.time + 900_000,
  });
  expect(run.batches.flat()).toHaveLength(run.truth().length);
});

test("alpaca's delayed feed bears a clock that is a few seconds fast", async (t) => {
  const run = await stage(t, 'alpaca');
  await run.followLive({
    env: { BELLWETHER_ALPACA_FEED: 'delayed_sip' },
    now: () => run.mock.time + 903_000,
  });
  expect(run.notices).toEqual([]);
});

test.for([false, true])(
  "massive's refusal of a plan after login stops the feed, with ticks %s",
  async (ticks, t) => {
    const run = await stage(t, 'massive');
    run.mock.loginFrames.push(undefined, [{ ev: 'status', status: 'error', message: 'not authorized' }]);
    run.follow({ ticks });
    expect((await run.failed()).message).toMatch(
      /BELLWETHER_MASSIVE_STREAM_URL=wss:..delayed.*not authorized/,
    );
  },
);

test.for(PROVIDERS)('%s takes a symbol in lower case, and keeps that spelling', async (provider, t) => {
  const run = await stage(t, provider);
  run.follow({ symbols: ['aaa'] });
  await run.joined();
  run.mock.advanceTo(at('15:05'));
  await until(() => expect(run.bar('aaa', '14:55') && run.bar('aaa', '15:00')).toBeDefined());
});

test('binance refuses an unknown symbol, and takes a known one in lower case', async (t) => {
  const run = await stage(t, 'binance');
  run.follow({ symbols: ['aaa', 'NOPE'] });
  expect((await run.failed()).message).toMatch(/check the symbols.*NOPE: Invalid symbol/);
});

test("binance's notice of a shutdown brings a new socket at once", async (t) => {
  const run = await stage(t, 'binance');
  await run.followLive({ timing: { retryMs: 1e6 } });
  run.mock.send({ stream: '!serverShutdown', data: { e: 'serverShutdown', E: run.mock.time } });
  await run.joined(2);
});

test('symbols and URLs that would mean something else are refused', async (t) => {
  const run = await stage(t, 'binance');
  for (const symbol of ['*', 'A,B', '../A', ''])
    expect(() => run.follow({ symbols: [symbol] })).toThrow(InputError);
  const env = { BELLWETHER_BINANCE_STREAM_URL: run.mock.env.BELLWETHER_BINANCE_REST_URL };
  expect(() => run.follow({ env })).toThrow(/BELLWETHER_BINANCE_STREAM_URL must be a URL such as wss:/);
});

test('backoff doubles to a cap, and is jittered over its upper half', () => {
  expect([1, 2, 3, 7, 50].map((failures) => backoffMs(failures, 1000, 1))).toEqual([
    1e3, 2e3, 4e3, 64e3, 64e3,
  ]);
  expect(backoffMs(3, 1000, 0)).toBe(2000);
});
