import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { SMALL_MODEL, startServer, syntheticBars, wireBars } from '@bellwether/testing';
import { formatTime } from '@bellwether/market';
import { chainSchema, LIMITS } from '@bellwether/protocol';
import { beforeAll, expect, test } from 'vitest';
import { expectedChain, fileScope, scaled } from './support.js';

const scope = fileScope();
const bars = syntheticBars('XYZ', 200);
const WEEK = 7 * 86_400_000;
let server;

beforeAll(async () => {
  server = await startServer(scope, [
    '--feed',
    'push',
    '--symbol',
    'EMPTY',
    '--max-symbols',
    '8',
    ...SMALL_MODEL,
  ]);
  await server.post('XYZ', bars);
});

const post = (body) => ({ method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) });

test('a symbol with no bars is warming', async () => {
  expect(await server.quotes('EMPTY')).toEqual({
    symbol: 'EMPTY',
    time: null,
    spot: null,
    spotTime: null,
    status: 'warming',
    quotes: [],
    diagnostics: [],
    fingerprint: { model: expect.any(String), inputs: expect.any(String) },
  });
});

test('a request sees the bar that was just acknowledged, and the schema knows every field of its chain', async () => {
  await server.post('SEEN', bars.slice(0, 154));
  for (const count of [155, 156, 157]) {
    await server.post('SEEN', [bars[count - 1]]);
    expect(chainSchema.parse(await server.quotes('SEEN'))).toEqual(
      expectedChain('SEEN', bars.slice(0, count)),
    );
  }
});

test('late, repeated and corrected bars give the quotes of the true bars in order', async () => {
  await server.post('LATE', [...bars.slice(0, 100), ...bars.slice(101, 199), scaled(bars[199], 3)]);
  await Promise.all([bars[100], bars[150], bars[199]].map((bar) => server.post('LATE', [bar])));
  expect(await server.quotes('LATE')).toEqual(expectedChain('LATE', bars));
});

test('a wild bar is refused with all of its request, and a misdated one can be withdrawn', async () => {
  await server.post('WILD', bars.slice(0, 198));
  const farFuture = { ...bars[199], time: bars[199].time + 5200 * WEEK };
  for (const bad of [scaled(bars[199], 1e4), farFuture]) {
    expect(await server.tryPost('WILD', [bars[198], bad])).toMatchObject({
      status: 400,
      body: { code: 'bad_bar' },
    });
  }
  const misdated = { ...bars[198], time: bars[198].time + 4 * WEEK };
  await server.post('WILD', [misdated]);
  const time = formatTime(misdated.time);
  expect(
    (await server.request(`/v1/bars?symbol=WILD&from=${time}&to=${time}`, { method: 'DELETE' })).status,
  ).toBe(202);
  expect(await server.quotes('WILD')).toEqual(expectedChain('WILD', bars.slice(0, 198)));
});

test('bars with no volume are taken, and a negative one is not', async () => {
  const withVolume = (volume) => bars.map((bar) => ({ ...bar, volume }));
  await server.post('INDEX', withVolume(undefined));
  expect(await server.quotes('INDEX')).toEqual(expectedChain('INDEX', withVolume(0)));
  expect((await server.tryPost('INDEX', withVolume(-1))).body.code).toBe('bad_bar');
});

test('a named contract keeps its own right, whatever `rights` says of the grid', async () => {
  await server.post('NAMED', bars);
  const { quotes } = await server.quotes('NAMED', { contracts: 'NAMED250117C00100000', rights: 'put' });
  expect(quotes.map(({ right }) => right)).toEqual(['call']);
});

test('bars outside market hours are counted and passed over', async () => {
  const early = { ...bars[0], time: bars[0].time - 300_000 };
  expect(await server.tryPost('XYZ', [early, bars[0]])).toEqual({
    status: 202,
    body: { accepted: 1, ignored: 1 },
  });
});

test('takes lists, ranges and OCC symbols', async () => {
  expect(
    await server.quotes('XYZ', { expiries: '2025-01-17,2025-01-10', strikes: '50:51:0.5', rights: 'put' }),
  ).toEqual(
    expectedChain('XYZ', bars, {
      expiries: ['2025-01-10', '2025-01-17'],
      strikes: [50, 50.5, 51],
      rights: ['put'],
    }),
  );
  expect((await server.request('/v1/quotes?contracts=O:XYZ250117C00052500')).body).toEqual(
    expectedChain('XYZ', bars, {
      contracts: [{ expiry: '2025-01-17', strike: 52.5, right: 'call' }],
      exercise: 'american',
    }),
  );
  const { body } = await server.request('/v1/quotes?contracts=XYZ250117C00052500&exercise=european');
  expect(body.quotes[0].exercise).toBe('european');
});

test.for([
  ['/v1/quotes?symbol=NOPE', 404, 'unknown_symbol', /XYZ/],
  ['/v1/quotes', 400, 'bad_message', /symbol/],
  ['/v1/quotes?symbol=XYZ&strike=50', 400, 'bad_message', /strike/],
  ['/v1/quotes?symbol=XYZ&expiries=2025-01-09', 400, 'bad_request', /2025-01-08 and 2025-01-10/],
  ['/v1/quotes?symbol=XYZ&expiries=2035-01-09', 400, 'bad_request', /days after the newest bar/],
  ['/v1/quotes?symbol=XYZ&strikes=1:1000000000:0.01', 400, 'limit_exceeded', /strikes/],
  [
    '/v1/quotes?symbol=XYZ&strikes=1:1000:1&expiries=2025-01-13,2025-01-14,2025-01-15',
    400,
    'limit_exceeded',
    /6000/,
  ],
  ['/v1/quotes?symbol=XYZ&contracts=AAPL250117C00052500', 400, 'bad_request', /AAPL/],
  ['/v1/ticks', 405, 'method_not_allowed', /POST/],
  ['/%2e%2e/package.json', 404, 'not_found', /v1\/quotes/],
])('GET %s is refused', async ([path, status, code, message]) => {
  expect(await server.request(path)).toEqual({
    status,
    body: { code, message: expect.stringMatching(message) },
  });
});

test.for([
  ['no JSON', '{', 400, 'bad_message'],
  ['deep JSON', '['.repeat(100), 400, 'limit_exceeded'],
  ['too much', ' '.repeat(LIMITS.bodyBytes + 1), 413, 'too_large'],
  ['a missing field', { symbol: 'XYZ', bars: [{ time: '2025-01-06T10:00' }] }, 400, 'bad_message'],
  ['high below low', { symbol: 'XYZ', bars: wireBars([{ ...bars[0], high: 0.01 }]) }, 400, 'bad_bar'],
  [
    'a time off the grid',
    { symbol: 'XYZ', bars: wireBars([{ ...bars[0], time: bars[0].time + 1000 }]) },
    400,
    'bad_bar',
  ],
  ['a control character', { symbol: 'X\u001b[2J', bars: [] }, 400, 'bad_message'],
])('a post with %s is refused', async ([, body, status, code]) => {
  expect(await server.request('/v1/bars', post(body))).toMatchObject({ status, body: { code } });
});

test('posts add symbols up to the limit, even when they come at once', async () => {
  const answers = await Promise.all([...'abcdefgh'].map((symbol) => server.tryPost(symbol, [bars[0]])));
  expect(answers.map(({ body }) => body.code)).toContain('limit_exceeded');
  const { symbols } = (await server.request('/v1/symbols')).body;
  expect(symbols).toHaveLength(8);
  expect(symbols[0]).toEqual({
    symbol: 'EMPTY',
    feed: 'push',
    kind: 'live',
    market: 'nyse',
    zone: 'America/New_York',
    exercise: 'american',
    root: 'EMPTY',
    multiplier: 100,
  });
});

test('reports its health and its metrics', async () => {
  expect((await server.request('/healthz')).status).toBe(200);
  expect((await server.request('/readyz')).status).toBe(200);
  await server.quotes('XYZ');
  const metrics = await server.metrics();
  expect(metrics.bellwether_bar_to_quote_seconds_count).toBeGreaterThan(0);
  expect(metrics['bellwether_feed_lag_seconds{symbol="XYZ"}']).toBeGreaterThan(0);
  expect(metrics).toMatchObject({ bellwether_queue_depth: expect.any(Number), bellwether_clients: 0 });
});

test('answers a client that offers to upgrade to HTTP/2', async () => {
  const headers = { connection: 'Upgrade', upgrade: 'h2c' };
  const body = JSON.stringify({ symbol: 'XYZ', bars: wireBars(bars) });
  const response = await new Promise((done) =>
    request(`${server.url}/v1/bars`, { method: 'POST', headers }, done).end(body),
  );
  expect(await json(response)).toEqual({ accepted: 200, ignored: 0 });
});

test('serves the dashboard under a strict policy', async () => {
  const response = await fetch(server.url);
  expect(await response.text()).toMatch(/^<!doctype html>/i);
  expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
});
