import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { syncBuiltinESMExports } from 'node:module';
import { connect } from 'node:net';
import { join } from 'node:path';
import tls from 'node:tls';
import { needProgram, scratchFolder } from '@bellwether/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { stage, until } from './harness.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

async function listen(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.onTestFinished(() => void server.close());
  return server.address().port;
}

function splice(client, port) {
  const upstream = connect(port, '127.0.0.1');
  client
    .on('error', () => upstream.destroy())
    .pipe(upstream.on('error', () => client.destroy()))
    .pipe(client);
}

/** A mock behind TLS, whose certificate the client trusts, and a proxy that wants the login desk:secret. */
async function stageProxy(t, login) {
  const run = await stage(t, 'alpaca');
  const [keyPath, certPath] = ['key', 'cert'].map((name) => join(scratchFolder(t), name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
  execFileSync(needProgram(t, 'openssl'), [...request.split(' '), '-keyout', keyPath, '-out', certPath], {
    stdio: 'ignore',
  });
  const key = readFileSync(keyPath);
  const cert = readFileSync(certPath);
  const mockPort = new URL(run.mock.env.BELLWETHER_ALPACA_REST_URL).port;
  const port = await listen(
    t,
    tls.createServer({ key, cert }, (client) => splice(client, mockPort)),
  );
  const connectTls = tls.connect;
  vi.spyOn(tls, 'connect').mockImplementation((options) => connectTls({ ...options, ca: cert }));
  syncBuiltinESMExports();

  const tunnels = [];
  const proxy = createServer().on('connect', ({ url, headers }, client) => {
    tunnels.push(url);
    if (headers['proxy-authorization'] !== `Basic ${btoa('desk:secret')}`)
      return void client.end('HTTP/1.1 407 No\r\n\r\n');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    splice(client, port);
  });
  for (const name of ['https_proxy', 'no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  vi.stubEnv('HTTPS_PROXY', `http://${login}@127.0.0.1:${await listen(t, proxy)}`);
  const host = `localhost:${port}`;
  const env = {
    BELLWETHER_ALPACA_REST_URL: `https://${host}`,
    BELLWETHER_ALPACA_STREAM_URL: `wss://${host}`,
  };
  return { run, env, host, tunnels };
}

test('HTTPS_PROXY carries every request and the socket', async (t) => {
  const { run, env, host, tunnels } = await stageProxy(t, 'desk:secret');
  await run.followLive({ env });
  // A request may be in its tunnel and not yet at the mock.
  await until(() => expect(tunnels).toEqual(Array(run.mock.requests.length + 1).fill(host)));
});

test('NO_PROXY is honoured', async (t) => {
  const { run, env, tunnels } = await stageProxy(t, 'desk:secret');
  vi.stubEnv('NO_PROXY', 'localhost');
  await run.followLive({ env });
  expect(tunnels).toEqual([]);
});

test("a proxy's refusal is named as such, without the password", async (t) => {
  const { run, env } = await stageProxy(t, 'desk:hunter2');
  run.follow({ env });
  const { message } = await run.failed();
  expect(message).toMatch(/the proxy wants a login/);
  expect(message).not.toContain('hunter2');
});
