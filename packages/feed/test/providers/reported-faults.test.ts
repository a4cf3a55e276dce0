// Twelve faults that users of these providers have reported in public.
import { once } from 'node:events';
import { InputError } from '@bellwether/core-math';
import { expect, test } from 'vitest';
import { at, PROVIDERS, stage, until } from './harness.js';

const waitsOf = (run) => run.notices.map((notice) => Number(/again in ([\d.]+) s/.exec(notice)[1]));
const gapsOf = (times) => times.slice(1).map((time, i) => time - times[i]);
/** Timers count whole milliseconds on a clock of their own, so one can seem a little early. */
const TIMER_SLACK_MS = 2;

test('1. alpaca refuses a second connection with 406 until the first is gone', async (t) => {
  const run = await stage(t, 'alpaca');
  const refusal = [{ T: 'error', code: 406, msg: 'connection limit exceeded' }];
  run.mock.loginFrames.push(refusal, refusal);
  await run.followLive();
  expect(run.mock.upgradesAt).toHaveLength(3);
  expect(run.notices[0]).toMatch(/406.*another program/);
});

test.for(PROVIDERS)('2. %s refuses the upgrade with 429, and is not hammered', async (provider, t) => {
  const run = await stage(t, provider);
  run.mock.upgradeStatuses.push(429, 429, 429);
  await run.followLive({ uniform: () => 1, timing: { retryMs: 10 } });
  const gaps = gapsOf(run.mock.upgradesAt);
  expect(gaps).toHaveLength(3);
  gaps.forEach((gap, i) => expect(gap).toBeGreaterThan(40 + 10 * 2 ** i - TIMER_SLACK_MS));
});

test('3. minutes without trades are missing, and so is a bar without any', async (t) => {
  const run = await stage(t, 'alpaca');
  const lone = run.row('AAA', '14:52');
  run.mock.rows = run.mock.rows.filter(
    (row) => row === lone || row.time < at('14:45') || row.time >= at('14:55'),
  );
  run.follow();
  await run.joined();
  expect(run.bar('AAA', '14:45')).toBeUndefined();
  expect(run.bar('AAA', '14:50')).toEqual({ ...lone, time: at('14:50') });
});

test.for(PROVIDERS)('4. %s keeps the socket open but stops sending', async (provider, t) => {
  const run = await stage(t, provider);
  await run.followLive({ timing: { pingMs: 20 } });
  run.mock.silent = true;
  await until(() => {
    // Binance's unclosed bar may still be on its way, and would count as a sign of life.
    if (run.notices.length === 0 && run.mock.time < at('17:00')) run.mock.advanceTo(run.mock.time + 60_000);
    expect(run.notices[0]).toMatch(/no data in market hours/);
  });
  await run.agrees();
});

test('4. silence is no fault while the market is closed', async (t) => {
  const run = await stage(t, 'alpaca');
  run.mock.time = at('21:00');
  run.follow({ timing: { pingMs: 5 } });
  await run.joined();
  run.mock.advanceTo(at('23:00'));
  const [socket] = run.mock.peers.keys();
  for (let i = 0; i < 3; i++) await once(socket, 'ping');
  expect(run.notices).toEqual([]);
});

test('5. one frame holds many minutes of many symbols, among other messages', async (t) => {
  const run = await stage(t, 'massive');
  await run.followLive();
  const minutes = run.mock.rows.filter(({ time }) => time >= at('15:05') && time < at('15:10')).reverse();
  run.mock.lagMs = 3_600_000;
  run.mock.time = at('15:10');
  run.mock.send([
    { ev: 'status', status: 'success', message: 'subscribed to: AM.BBB' },
    { ev: 'AM', sym: 'AAA' },
    ...minutes.map((m) => ({
      ev: 'AM',
      sym: m.symbol,
      o: m.open,
      h: m.high,
      l: m.low,
      c: m.close,
      v: m.volume,
      s: m.time,
    })),
  ]);
  await run.agrees();
});

test.for(PROVIDERS)('6. history from %s lags the gap that it must fill', async (provider, t) => {
  const run = await stage(t, provider);
  await run.followLive();
  run.mock.lagMs = 7 * 60_000;
  run.mock.drop();
  run.mock.advanceTo(at('15:16'));
  await run.joined(2);
  run.mock.advanceTo(at('15:20'));
  await until(() => expect(run.bar('AAA', '15:15')).toBeDefined());
  run.mock.advanceTo(at('15:40'));
  await run.agrees();
});

test('7. massive evicts the connection after login, and the wait keeps growing', async (t) => {
  const run = await stage(t, 'massive');
  run.follow({ uniform: () => 1, timing: { retryMs: 100, limitedMs: 100 } });
  for (const times of [1, 2]) {
    await run.joined(times);
    run.mock.send([{ ev: 'status', status: 'max_connections', message: 'too many' }]);
    for (const socket of run.mock.peers.keys()) socket.close(1008);
  }
  await run.joined(3);
  expect(waitsOf(run)).toEqual([0.2, 0.3]);
});

test('8. a bar waits out the grace for its last minute, and is mended if that comes later still', async (t) => {
  const run = await stage(t, 'massive');
  await run.followLive();
  const last = run.row('AAA', '15:09');
  run.mock.rows = run.mock.rows.filter((row) => row !== last);
  run.mock.advanceTo(at('15:10:04'));
  await until(() => expect(run.bar('BBB', '15:05')).toBeDefined());
  expect(run.bar('AAA', '15:05')).toBeUndefined();

  run.mock.advanceTo(at('15:10:05'));
  await until(() => expect(run.bar('AAA', '15:05')?.close).toBe(run.row('AAA', '15:08').close));
  run.mock.correct(last);
  await run.agrees();
});

test.concurrent.for([
  ['massive', 'no header', 429, {}, 40],
  ['binance', 'Retry-After', 418, { 'retry-after': '1' }, 1000],
  [
    'alpaca',
    'a reset time',
    429,
    { date: 'Tue, 10 Mar 2026 15:02:00 GMT', 'x-ratelimit-reset': `${at('15:02:01') / 1000}` },
    1000,
  ],
])('9. %s limits the rate between pages, with %s', async ([provider, , status, headers, waitMs], t) => {
  const run = await stage(t, provider);
  run.mock.pageRows = 200;
  run.mock.replies.push(undefined, { status, headers, body: {} });
  run.follow();
  await run.agrees();
  const [, limited, again] = run.mock.requests;
  t.expect(again.url).toEqual(limited.url);
  t.expect(again.at - limited.at).toBeGreaterThan(waitMs - TIMER_SLACK_MS);
});

test("10. binance's unclosed bars are never sent on, even once their time is up", async (t) => {
  const run = await stage(t, 'binance');
  await run.followLive();
  run.mock.rows = run.mock.rows.filter((row) => row.symbol !== 'AAA' || row.time !== at('15:05'));
  run.mock.advanceTo(at('15:15'));
  await until(() => expect(run.bar('AAA', '15:10')).toBeDefined());
  expect(run.bar('AAA', '15:05')).toBeUndefined();
});

test("11. binance's ping is answered with its own payload, and a close for a missed one is survived", async (t) => {
  const run = await stage(t, 'binance');
  await run.followLive();
  const [socket] = run.mock.peers.keys();
  socket.ping('1773153600012');
  expect(String((await once(socket, 'pong'))[0])).toBe('1773153600012');
  socket.close(1008, 'Pong timeout');
  run.mock.advanceTo(at('15:15'));
  await run.agrees();
  expect(run.notices[0]).toMatch(/code 1008/);
});

test.for(['history', 'stream'])('12. binance blocks the region on its %s', async (where, t) => {
  const run = await stage(t, 'binance');
  if (where === 'stream') run.mock.upgradeStatuses.push(451);
  else
    run.mock.replies.push({
      status: 451,
      body: { code: 0, msg: 'Service unavailable from a restricted location' },
    });
  run.follow();
  const error = await run.failed();
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^Binance: it does not serve this region.*HTTP 451/);
  expect(run.notices).toEqual([]);
});
