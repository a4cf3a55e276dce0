import { get } from 'node:http';
import { openSocket, SMALL_MODEL, startServer, syntheticBars } from '@bellwether/testing';
import { connect } from '@bellwether/protocol';
import { firstValueFrom } from 'rxjs';
import { beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { Access } from '../src/gateway/access.js';
import { fileScope } from './support.js';

const scope = fileScope();
const READ = 'read me/+=';
const WRITE = 'write-me';
const bearer = (token) => (token ? { authorization: `Bearer ${token}` } : {});
let server;

beforeAll(async () => {
  const args = [
    '--feed',
    'push',
    '--symbol',
    'XYZ',
    '--allow-origin',
    'https://desk.example/',
    '--log-level',
    'debug',
  ];
  server = await startServer(scope, [...args, ...SMALL_MODEL], {
    env: { BELLWETHER_TOKEN: READ, BELLWETHER_WRITE_TOKEN: WRITE },
  });
});

test.for([
  [undefined, 401, 401],
  ['wrong', 401, 401],
  [READ, 200, 403],
  [WRITE, 200, 202],
])('the token %s reads with %i and posts with %i', async ([token, reading, posting]) => {
  for (const path of ['/v1/quotes?symbol=XYZ', '/v1/symbols', '/metrics']) {
    expect((await fetch(server.url + path, { headers: bearer(token) })).status).toBe(reading);
  }
  expect((await server.tryPost('XYZ', syntheticBars('XYZ', 1), bearer(token))).status).toBe(posting);
  expect(server.process.stderr).not.toMatch(/read me|write-me/);
});

test('the page and the health checks need no token', async () => {
  for (const path of ['/', '/healthz', '/readyz']) expect((await fetch(server.url + path)).status).toBe(200);
});

test("the stream takes a token in a header, or in a browser's subprotocol", async (context) => {
  await expect(openSocket(context, server.url)).rejects.toThrow('401');
  await openSocket(context, server.url, { headers: bearer(READ) });

  const [right, wrong] = [READ, 'wrong'].map((token) => connect({ url: server.url, token, WebSocket }));
  context.onTestFinished(() => right.close());
  await expect(firstValueFrom(wrong.symbols())).rejects.toMatchObject({ code: 'unauthorized' });
  expect(await firstValueFrom(right.symbols())).toHaveLength(1);
});

test('a page from elsewhere can neither read nor post, even with a token', async (context) => {
  for (const origin of ['https://elsewhere.example', 'http://127.0.0.1:1', 'null']) {
    const headers = { ...bearer(WRITE), origin };
    expect((await server.request('/v1/symbols', { headers })).status).toBe(403);
    expect((await server.tryPost('XYZ', [], headers)).status).toBe(403);
    await expect(openSocket(context, server.url, { headers })).rejects.toThrow('403');
  }
  for (const origin of [server.url, 'https://desk.example']) {
    const response = await fetch(`${server.url}/v1/symbols`, { method: 'OPTIONS', headers: { origin } });
    expect(response.headers.get('access-control-allow-origin')).toBe(origin);
    await openSocket(context, server.url, { headers: { ...bearer(READ), origin } });
  }
});

test.for([
  ['rebound.example', 403],
  ['127.0.0.1.rebound.example', 403],
  ['localhost:8080', 200],
  ['[::1]:8080', 200],
  ['desk.example', 200],
])('the Host header %s gets %i', async ([host, status]) => {
  const response = await new Promise((done) => get(`${server.url}/healthz`, { headers: { host } }, done));
  expect(response.resume().statusCode).toBe(status);
});

test('an address beyond loopback needs tokens', () => {
  const open = { host: '0.0.0.0', allowedOrigins: [] };
  expect(() => new Access(open, false)).toThrow('BELLWETHER_TOKEN');
  expect(() => new Access({ ...open, writeToken: 'w' }, true)).toThrow('BELLWETHER_TOKEN');
  expect(() => new Access({ ...open, readToken: 'r' }, true)).toThrow('BELLWETHER_WRITE_TOKEN');
  expect(() => new Access({ ...open, readToken: 'r' }, false)).not.toThrow();
});

test('with a read token alone, nobody can post', () => {
  const access = new Access({ host: '127.0.0.1', readToken: 'r', allowedOrigins: [] }, true);
  for (const token of [undefined, 'r'])
    expect(() => access.checkToken({ headers: bearer(token) }, 'write')).toThrow();
});
