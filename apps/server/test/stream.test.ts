import { describeModel } from '@bellwether/engine';
import {
  endOf,
  Peer,
  SMALL_MODEL,
  startServer,
  strikesAround,
  syntheticBars,
  tickAfter,
  until,
} from '@bellwether/testing';
import { connect, LIMITS } from '@bellwether/protocol';
import { find, firstValueFrom } from 'rxjs';
import { beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { asJson, expectedChain, fileScope, modelOf } from './support.js';

const scope = fileScope();
const bars = syntheticBars('XYZ', 240);
let server;

beforeAll(async () => {
  server = await startServer(scope, ['--feed', 'push', ...SMALL_MODEL]);
  await server.post('XYZ', bars.slice(0, 160));
});

function client(context) {
  const connected = connect({ url: server.url, WebSocket });
  context.onTestFinished(() => connected.close());
  return connected;
}

test('a subscription gets a chain at once, one after each bar, and none after it ends', async (context) => {
  await server.post('EACH', bars.slice(0, 160));
  const peer = await Peer.open(context, server.url);
  await peer.subscribe('a', { symbol: 'EACH' });
  for (const bar of bars.slice(160, 163)) await server.post('EACH', [bar]);
  await peer.chainAfter('a', bars[162]);
  peer.send({ type: 'unsubscribe', id: 'a' });
  await peer.find(({ type }) => type === 'unsubscribed');
  await server.post('EACH', [bars[163]]);
  await peer.subscribe('b', { symbol: 'EACH' });

  expect(peer.messages.filter(({ id }) => id === 'a')).toEqual([
    { type: 'subscribed', id: 'a' },
    ...[160, 161, 162, 163].map((count) => ({
      type: 'quotes',
      id: 'a',
      ...expectedChain('EACH', bars.slice(0, count)),
    })),
    { type: 'unsubscribed', id: 'a' },
  ]);
});

test('a refusal names its id, and leaves the connection and the id free', async (context) => {
  const peer = await Peer.open(context, server.url);
  for (const [request, code] of [
    [{ symbol: 'NOPE' }, 'unknown_symbol'],
    [{ symbol: 'XYZ', strikes: [-1] }, 'bad_message'],
    [{ symbol: 'XYZ', expiries: ['2035-01-09'] }, 'bad_request'],
    [{ symbol: 'XYZ', expiries: ['2035-01-09'] }, 'bad_request'],
    [{ contracts: ['XYZ'] }, 'bad_request'],
    [{ symbol: 'XYZ', strikes: Array(LIMITS.strikes + 1).fill(1) }, 'limit_exceeded'],
  ]) {
    expect(await peer.subscribe('a', request)).toMatchObject({ type: 'error', code });
  }
  expect(peer.messages.map(({ type }) => type)).not.toContain('subscribed');
  expect((await peer.subscribe('a', { contracts: ['XYZ   250117P00050000'] })).quotes).toHaveLength(1);
  expect(await peer.subscribe('a', { symbol: 'XYZ' })).toMatchObject({ code: 'duplicate_id' });
});

test("a client that joins at midday gets the contract's day so far, then each bar, then the next day", async (context) => {
  const contract = { expiry: '2025-01-17', strike: Math.round(bars[160].close), right: 'call' };
  const pointAfter = (count) => {
    const { time, spot, quotes } = expectedChain('DAY', bars.slice(0, count), { contracts: [contract] });
    const [{ price, bid, ask, delta, blackScholes }] = quotes;
    return { time, spot, price, bid, ask, delta, blackScholes };
  };
  await server.post('DAY', bars.slice(0, 160));
  const seen = [];
  client(context)
    .history({ symbol: 'DAY', ...contract })
    .subscribe((history) => seen.push(history));
  const recomputed = (count) => ({ ...pointAfter(count), recomputed: true });
  const pointsUpTo = (bar) =>
    until(
      'a whole history',
      () => seen.find(({ complete, points }) => complete && points.at(-1).time === endOf(bar))?.points,
    );

  expect(await pointsUpTo(bars[159])).toEqual([...[157, 158, 159].map(recomputed), pointAfter(160)]);
  await server.post('DAY', [bars[160]]);
  expect(await pointsUpTo(bars[160])).toEqual([
    ...[157, 158, 159].map(recomputed),
    ...[160, 161].map(pointAfter),
  ]);
  await server.post('DAY', bars.slice(161, 236));
  expect(await pointsUpTo(bars[235])).toEqual([recomputed(235), pointAfter(236)]);
});

test("the model topic is the engine's view, and the symbols topic follows new symbols", async (context) => {
  const connected = client(context);
  expect(await firstValueFrom(connected.model({ symbol: 'XYZ', until: '2025-01-10' }))).toEqual(
    asJson(describeModel(modelOf('XYZ', bars.slice(0, 160)), { until: '2025-01-10' })),
  );
  const listed = firstValueFrom(
    connected.symbols().pipe(find((symbols) => symbols.at(-1).symbol === '<b>NEW')),
  );
  await server.post('<b>NEW', [bars[0]]);
  expect((await listed)[0].symbol).toBe('XYZ');
});

test('a client that stops reading delays nobody, and gets the newest chain when it reads again', async (context) => {
  await server.post('SLOW', bars.slice(0, 160));
  const [slow, quick] = await Promise.all([Peer.open(context, server.url), Peer.open(context, server.url)]);
  const request = { symbol: 'SLOW', expiries: ['2025-01-10'], strikes: strikesAround(bars[160], 100) };
  const ids = Array.from({ length: 40 }, (_, id) => String(id));
  await Promise.all([quick.subscribe('a', request), ...ids.map((id) => slow.subscribe(id, request))]);

  slow.socket.pause();
  let next = 160;
  await until('the server to skip a chain', async () => {
    await server.post('SLOW', [bars[next]]);
    await quick.chainAfter('a', bars[next++]);
    return (await server.metrics()).bellwether_skipped_total >= ids.length;
  });
  slow.socket.resume();
  await Promise.all(ids.map((id) => slow.chainAfter(id, bars[next - 1])));
  expect(quick.chains('a')).toHaveLength(next - 159);
  expect(slow.chains('0').length).toBeLessThan(next - 159);
});

test('a client that stops reading in a run of ticks gets the newest chain and risk when it reads again', async (context) => {
  await server.post('TICK', bars.slice(0, 160));
  const slow = await Peer.open(context, server.url);
  const chain = {
    symbol: 'TICK',
    expiries: ['2025-01-10'],
    strikes: strikesAround(bars[160], 100),
    ticks: true,
  };
  await Promise.all(Array.from({ length: 40 }, (_, id) => slow.subscribe(String(id), chain)));
  await slow.subscribe('risk', { topic: 'risk', positions: [{ symbol: 'TICK', quantity: 1 }], ticks: true });

  slow.socket.pause();
  const skipped = async () => (await server.metrics()).bellwether_skipped_total;
  const before = await skipped();
  let count = 0;
  let price = 0;
  await until('the server to skip values', async () => {
    price = bars[159].close * (1 + Math.sin(++count) / 1000);
    await server.send('/v1/ticks', tickAfter('TICK', bars[159], count, price));
    return (await skipped()) > before + 80;
  });
  slow.socket.resume();
  await slow.find(({ id, spot }) => id === '39' && spot === price);
  await slow.find(({ type, value }) => type === 'risk' && value === price);
  expect(slow.chains('39').length).toBeLessThan(count);
});

test('a client that vanishes in mid-frame disturbs nobody', async (context) => {
  const [bystander, vanishing] = await Promise.all([
    Peer.open(context, server.url),
    Peer.open(context, server.url),
  ]);
  await vanishing.subscribe('a', { symbol: 'XYZ' });
  // A masked text frame that promises 100 bytes, and brings two.
  const tcp = vanishing.socket._socket;
  tcp.write(Buffer.from([0x81, 0x80 | 100, 0, 0, 0, 0, 123, 34]), () => tcp.resetAndDestroy());
  await until('its subscription to end', async () => (await server.metrics()).bellwether_subscriptions === 0);
  expect(await bystander.subscribe('a', { symbol: 'XYZ' })).toMatchObject({ type: 'quotes' });
});

test('holds a connection to its limits on subscriptions, frames and rate', async (context) => {
  const [greedy, large, chatty] = await Promise.all([1, 2, 3].map(() => Peer.open(context, server.url)));
  for (let id = 0; id < LIMITS.subscriptions; id++)
    greedy.send({ type: 'subscribe', id: String(id), topic: 'symbols' });
  expect(await greedy.subscribe('more', { topic: 'symbols' })).toMatchObject({ code: 'limit_exceeded' });

  large.socket.send(' '.repeat(LIMITS.frameBytes + 1));
  expect(await large.closed).toBe(1009);

  for (let count = 0; count < 4 * LIMITS.messageBurst; count++) chatty.send({ type: 'ping' });
  expect(await chatty.closed).toBe(1008);
  expect(chatty.messages.at(-1)).toMatchObject({ code: 'rate_limited' });
});

test('says goodbye on SIGTERM, and exits 0', async (context) => {
  const peer = await Peer.open(context, server.url);
  expect(await server.process.stop('SIGTERM')).toBe(0);
  expect(await peer.closed).toBe(1001);
});
