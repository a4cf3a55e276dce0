import { blackScholes } from '@bellwether/core-math';
import { YEAR_MS, formatOptionSymbol, parseExpiry } from '@bellwether/market';
import {
  Child,
  calendar,
  endOf,
  needProgram,
  Peer,
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  tickAfter,
  until,
  wireBars,
} from '@bellwether/testing';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { fileScope } from './support.js';

const bars = syntheticBars('XYZ', 170);
const { close: spot } = bars[159];
const time = endOf(bars[159]);
const strike = Math.round(spot);
const positions = [
  { symbol: formatOptionSymbol({ root: 'XYZ', expiry: '2025-01-17', strike, right: 'call' }), quantity: -10 },
  { symbol: 'XYZ', quantity: 100 },
];

/** Far above any volatility of the bars, at every expiry, so that it is taken for no event. */
const dearQuotes = ['2025-01-10', '2025-01-17', '2025-01-24'].flatMap((expiry) =>
  [0.94, 0.97, 1, 1.03, 1.06].flatMap((moneyness) =>
    ['call', 'put'].map((right) => {
      const option = { right, strike: Math.round(moneyness * spot) };
      const years = (parseExpiry(expiry, calendar) - Date.parse(time)) / YEAR_MS;
      const { price } = blackScholes({ ...option, spot, years, vol: 1.2 });
      return { ...option, expiry, bid: price - 0.01, ask: price + 0.01 };
    }),
  ),
);

async function* eventsOf(response) {
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const events = (text + chunk).split('\n\n');
    text = events.pop();
    yield* events.filter((event) => !event.startsWith('retry'));
  }
}

const listen = (server, symbol, headers) =>
  fetch(`${server.url}/v1/quotes?symbol=${symbol}`, { headers: { accept: 'text/event-stream', ...headers } });

describe('a server that records', () => {
  const scope = fileScope();
  let server;
  let document;
  beforeAll(async () => {
    const flags = ['--feed', 'push', '--record', '--data-dir', scratchFolder(scope), ...SMALL_MODEL];
    server = await startServer(scope, flags);
    await server.post('XYZ', bars.slice(0, 160));
    const posted = { symbol: 'XYZ', time, quotes: dearQuotes };
    expect((await server.send('/v1/market-quotes', posted)).status).toBe(202);
    document = (await server.request('/v1/openapi.json')).body;
  });

  test('gives the same scan by route, topic and command', async (context) => {
    const { body } = await server.request('/v1/scan?symbols=XYZ&fee=1&top=3');
    expect(body.candidates.map(({ side }) => side)).toEqual(['sell', 'sell', 'sell']);
    const peer = await Peer.open(context, server.url);
    expect(await peer.subscribe('a', { topic: 'scan', fee: 1, top: 3 })).toMatchObject(body);
    const { stdout } = await runBellwether([
      'scan',
      '--url',
      server.url,
      '--fee',
      '1',
      '--top',
      '3',
      '--json',
    ]);
    expect(JSON.parse(stdout)).toEqual(body);
    expect((await server.request('/v1/scan?fee=x')).body.message).toMatch(/^fee/);
    expect((await server.request('/v1/scan?symbols=NOPE')).status).toBe(404);
  });

  test('gives the same book by route and topic, and names a bad position', async (context) => {
    const { status, body } = await server.send('/v1/risk', { positions, cost: 2 });
    const peer = await Peer.open(context, server.url);
    expect([status, body.underlyings.length]).toEqual([200, 1]);
    expect(await peer.subscribe('a', { topic: 'risk', positions, cost: 2 })).toEqual({
      type: 'risk',
      id: 'a',
      ...body,
    });
    const refusal = await server.send('/v1/risk', { positions: [{ symbol: 'XYZ', quantity: '1' }] });
    expect(refusal.body.message).toMatch(/^positions\[0\]\.quantity/);
    const many = await server.send('/v1/risk', { positions: Array(2001).fill(positions[1]) });
    expect(many.body.code).toBe('limit_exceeded');
  });

  test('has a valid OpenAPI document, with just the routes that it serves', async () => {
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    const served = (await server.request('/nothing')).body.message.match(/\/[\w/-]+/g);
    expect([...served, '/v1/openapi.json'].sort()).toEqual(Object.keys(document.paths).sort());
    for (const path of served.filter((each) => each !== '/v1/stream')) {
      const { headers } = await fetch(server.url + path, { method: 'OPTIONS' });
      const methods = headers.get('allow').toLowerCase().split(', ');
      expect(methods.sort(), path).toEqual(Object.keys(document.paths[path]).sort());
    }
  });

  test('answers every route as the document says', async () => {
    const event = { symbol: 'XYZ', kind: 'cpi', time: '2025-01-15T08:30' };
    const span = `from=2025-01-02&to=2025-01-31`;
    const calls = [
      ['get /v1/quotes?symbol=XYZ&exercise=american'],
      ['get /v1/quotes?symbol=NOPE'],
      ['get /v1/scan'],
      ['post /v1/risk', { positions, cost: 2, since: '2025-01-03', view: 'fair' }],
      ['post /v1/positions?entryPrice=true', 'symbol,quantity\nXYZ,5\n'],
      ['post /v1/bars', { symbol: 'ABC', bars: wireBars(bars.slice(0, 2)) }],
      ['post /v1/ticks', tickAfter('XYZ', bars[159], 1, spot)],
      ['post /v1/market-quotes', { symbol: 'ABC', time: '2025-01-02T15:00Z', quotes: dearQuotes }],
      ['post /v1/events', { events: [event] }],
      ['get /v1/events'],
      [`delete /v1/events?${new URLSearchParams(event)}`],
      [`delete /v1/bars?symbol=ABC&${span}`],
      ['delete /v1/symbols?symbol=ABC'],
      ...['bars', 'market-quotes', 'record', 'score'].map((path) => [`get /v1/${path}?symbol=XYZ`]),
      ...['/v1/symbols', '/v1/openapi.json', '/healthz', '/readyz'].map((path) => [`get ${path}`]),
    ];
    const ajv = new Ajv({ strict: false, validateFormats: false });
    const faultsIn = (content, value) => {
      const { $ref } = content['application/json'].schema;
      return ajv.validate(document.components.schemas[$ref.split('/').at(-1)], value) ? [] : ajv.errors;
    };
    for (const [line, sent] of calls) {
      const [method, url] = line.split(' ');
      const { requestBody, responses } = document.paths[url.split('?')[0]][method];
      const isJson = typeof sent === 'object';
      if (isJson) expect(faultsIn(requestBody.content, sent), line).toEqual([]);
      const { status, body } = await server.request(url, {
        method,
        body: isJson ? JSON.stringify(sent) : sent,
      });
      expect(status in responses, `${line} ${body.message}`).toBe(!line.includes('NOPE'));
      expect(faultsIn((responses[status] ?? responses.default).content, body), line).toEqual([]);
    }
  });
});

test('server-sent events bring each chain, under the tokens and limits of the stream', async (context) => {
  const env = { BELLWETHER_TOKEN: 'r'.repeat(20), BELLWETHER_WRITE_TOKEN: 'w'.repeat(20) };
  const [read, write] = Object.values(env).map((token) => ({ authorization: `Bearer ${token}` }));
  const flags = ['--feed', 'push', '--max-connections', '1', '--heartbeat-ms', '1000', ...SMALL_MODEL];
  const server = await startServer(context, flags, { env });
  await server.tryPost('XYZ', bars.slice(0, 160), write);
  expect((await listen(server, 'XYZ')).status).toBe(401);
  expect((await server.send('/v1/risk', { positions })).status).toBe(401);
  expect((await listen(server, 'NOPE', read)).status).toBe(404);

  const events = eventsOf(await listen(server, 'XYZ', read));
  const next = async (start) => {
    for (;;) {
      const { value } = await events.next();
      if (value.startsWith(start)) return value.slice(start.length);
    }
  };
  expect((await listen(server, 'XYZ', read)).status).toBe(503);
  await next('data: ');
  await server.tryPost('XYZ', [bars[160]], write);
  const chain = JSON.parse(await next('data: '));
  expect(chain).toEqual((await server.request('/v1/quotes?symbol=XYZ', { headers: read })).body);
  expect(chain.spot).toBe(bars[160].close);
  expect(await next(':')).toBe('');

  await server.request('/v1/bars?symbol=XYZ&from=2025-01-01&to=2025-02-01', {
    method: 'DELETE',
    headers: write,
  });
  await server.request('/v1/symbols?symbol=XYZ', { method: 'DELETE', headers: write });
  expect(JSON.parse(await next('event: error\ndata: ')).code).toBe('unknown_symbol');
});

test('the Python example follows a book, and outlives a restart', async (context) => {
  const flags = ['--feed', 'push', '--data-dir', scratchFolder(context), ...SMALL_MODEL];
  const first = await startServer(context, flags);
  await first.post('XYZ', bars.slice(0, 160));
  const python = new Child(context, [
    needProgram(context, 'python3'),
    'examples/follow.py',
    first.url,
    'XYZ',
  ]);
  const reportOf = (bar) => new RegExp(`${endOf(bar)} live: worth -\\d+, trade [+-]\\d+`);
  await python.prints('stdout', reportOf(bars[159]));
  await first.process.stop();

  const second = await startServer(context, [...flags, '--port', new URL(first.url).port]);
  await second.post('XYZ', [bars[160]]);
  expect(await python.prints('stdout', reportOf(bars[160]))).toHaveLength(1);
  await until('its subscription', async () => (await second.metrics()).bellwether_subscriptions === 1);
});
