import { expect, test } from 'vitest';
import { at, stage, until } from './harness.js';

test('a candle that keeps changing goes out once, five seconds after its end', async (t) => {
  const run = await stage(t, 'deribit');
  run.follow({ timing: { graceMs: 5000 } });
  await until(() => expect(run.mock.requests).toHaveLength(4));
  // History is fetched again a minute after joining, and would give the bar as soon as it has ended.
  run.mock.time = at('15:03');
  await until(() => expect(run.mock.requests).toHaveLength(6));
  run.mock.publish([{ ...run.row('AAA', '15:00'), volume: 1 }]);
  run.mock.advanceTo(at('15:05:04'));
  run.mock.send({ method: 'heartbeat', params: { type: 'test_request' } });
  await until(() => expect(run.mock.heard.at(-1).method).toBe('public/test'));
  expect(run.batches).toHaveLength(1);
  run.mock.advanceTo(at('15:05:05'));
  await run.agrees();
  expect(run.batches.flat()).toHaveLength(run.truth().length);
});

test('asks for heartbeats, answers only a test request, and does not take them for bars', async (t) => {
  const run = await stage(t, 'deribit');
  await run.followLive({ timing: { pingMs: 20 } });
  for (const type of ['heartbeat', 'test_request']) run.mock.send({ method: 'heartbeat', params: { type } });
  const methods = ['public/set_heartbeat', 'public/subscribe', 'public/test'];
  await until(() => expect(run.mock.heard.map(({ method }) => method)).toEqual(methods));
  run.mock.time = at('15:07');
  run.mock.send({ method: 'heartbeat', params: { type: 'test_request' } });
  await until(() => expect(run.mock.heard).toHaveLength(4));
  run.mock.time = at('15:08:30');
  await run.noticed(/no data in market hours/);
});

test('waits out the rate limit, on the socket and by REST', async (t) => {
  const run = await stage(t, 'deribit');
  const limited = { error: { code: 10028, message: 'too_many_requests' } };
  run.mock.replies.push({ status: 429, body: limited }, { status: 400, body: limited });
  run.mock.loginFrames.push(limited);
  await run.followLive({ timing: { limitedMs: 200 } });
  expect(run.notices).toEqual(Array(3).fill(expect.stringMatching(/too_many_requests.*again in 0.2 s/)));
});

test('an error that passes is tried again, though it comes as HTTP 400', async (t) => {
  const run = await stage(t, 'deribit');
  const codes = [10040, 10041, 10047, 10066, 11051, 11094, 13028, 13888];
  const busy = (code) => ({ status: 400, body: { error: { code, message: 'busy' } } });
  run.mock.replies.push(...codes.map(busy));
  await run.followLive({ timing: { retryMs: 1 } });
  expect(run.notices).toEqual(codes.map(() => expect.stringMatching(/HTTP 400.*trying again/)));
});

test('asks for a long history in spans that no reply cuts short', async (t) => {
  const run = await stage(t, 'deribit');
  const row = run.row('AAA', '14:55');
  run.mock.rows = Array.from({ length: 6000 }, (_, i) => ({ ...row, time: row.time - (5999 - i) * 300_000 }));
  run.follow({ sessions: 30, symbols: ['AAA'] });
  await until(() => expect(run.batches[0]).toHaveLength(6000));
});

test.for([
  ['btc', 'BTC-PERPETUAL'],
  ['ETH-PERPETUAL', 'ETH-PERPETUAL'],
  ['BTC_USDC', 'BTC_USDC-PERPETUAL'],
  ['SOL', 'SOL_USDC-PERPETUAL'],
])('%s means %s, and stops the feed if there is none', async ([symbol, instrument], t) => {
  const run = await stage(t, 'deribit');
  run.follow({ symbols: [symbol] });
  expect((await run.failed()).message).toMatch(/check the symbols.*Invalid params/);
  expect(run.mock.requests[0].url.searchParams.get('instrument_name')).toBe(instrument);
});
