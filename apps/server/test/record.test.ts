import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toQuotes } from '@bellwether/engine';
import { formatTime, parseExpiry } from '@bellwether/market';
import { barPageSchema, marketQuotePageSchema, recordPageSchema } from '@bellwether/protocol';
import {
  calendar,
  closeAfter,
  endOf,
  Peer,
  quotesAfter,
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  spawnServer,
  startServer,
  syntheticBars,
  until,
  writeBarFile,
} from '@bellwether/testing';
import { expect, test } from 'vitest';
import { expectedOf, scaled, STORES } from './support.js';

const bars = syntheticBars('XYZ', 170);
const RECORDING = ['--feed', 'push', '--record', ...SMALL_MODEL];

const get = async (server, path) => (await server.request(path)).body;
const recorded = (server, count) =>
  until(`${count} chains`, async () => {
    const { chains } = recordPageSchema.parse(await get(server, '/v1/record?symbol=XYZ'));
    return chains.length >= count && chains;
  });

test.for(Object.entries(STORES))(
  'in %s, the record is what was published, through a correction, a kill and a gap',
  async ([, storeFlags], context) => {
    const flags = [...(await storeFlags(context)), ...RECORDING];
    const first = await startServer(context, flags);
    await first.post('XYZ', bars.slice(0, 158));
    const peer = await Peer.open(context, first.url);
    await peer.subscribe('a', { symbol: 'XYZ' });
    for (const bar of [bars[158], bars[159], scaled(bars[158], 1.002)]) await first.post('XYZ', [bar]);
    const before = await recorded(first, 4);
    await until('four chains', () => peer.chains('a').length === 4);
    expect(before.map((chain) => ({ ...chain, publishedAt: undefined }))).toEqual(peer.chains('a'));
    expect(before.map(({ time }) => time)).toEqual([157, 158, 159, 159].map((index) => endOf(bars[index])));
    expect(Math.abs(Date.parse(before[0].publishedAt) - Date.now())).toBeLessThan(120_000);

    await first.process.stop('SIGKILL');
    const second = await startServer(context, flags);
    await second.quotes('XYZ');
    await second.post('XYZ', bars.slice(160, 163));
    const after = await recorded(second, 5);
    expect(after.slice(0, 4)).toEqual(before);
    expect(after.slice(4)).toMatchObject([
      { time: endOf(bars[162]), gap: { from: endOf(bars[160]), to: endOf(bars[161]) } },
    ]);
    const span = `symbol=XYZ&from=${endOf(bars[158])}&to=${endOf(bars[159])}`;
    expect((await get(second, `/v1/record?${span}`)).chains).toEqual(before.slice(1));
    expect(barPageSchema.parse(await get(second, `/v1/bars?${span}`))).toEqual({
      bars: bars.slice(159, 161).map((bar) => ({ ...bar, symbol: undefined, time: formatTime(bar.time) })),
      next: null,
    });

    // The corrected bar's point is the one that was streamed, and what was never published says so.
    const { expiry, strike, right, price } = before[1].quotes[32];
    const late = await Peer.open(context, second.url);
    await late.subscribe('h', { topic: 'history', symbol: 'XYZ', expiry, strike, right });
    const { points } = await until('the history', () => late.messages.find(({ complete }) => complete));
    expect(points[2]).toMatchObject({ time: endOf(bars[158]), price, spot: bars[158].close });
    expect(points.map(({ recomputed = false }) => recomputed)).toEqual([
      true,
      false,
      false,
      false,
      true,
      true,
      false,
    ]);
  },
);

test.for(Object.entries(STORES))(
  'in %s, twenty expiries that were posted one by one survive a restart, at one snapshot a bar',
  async ([, storeFlags], context) => {
    const flags = [...(await storeFlags(context)), '--feed', 'push', ...SMALL_MODEL];
    const expiries = [calendar.nextSession(bars[159].time)];
    while (expiries.length < 21) expiries.push(calendar.nextSession(expiries.at(-1).close));
    const posts = expiries.slice(1).map(({ date }) => quotesAfter('XYZ', bars[159], date));
    const superseded = { ...posts[0], time: formatTime(bars[159].time + 60_000) };
    const older = quotesAfter('XYZ', bars[150], '2025-03-21');

    const first = await startServer(context, flags);
    await first.post('XYZ', bars.slice(0, 160));
    for (const post of [superseded, older, ...posts]) await first.send('/v1/market-quotes', post);
    const marketQuotes = [older, ...posts].map(({ time, quotes }) => ({
      time: Date.parse(time),
      quotes: quotes.map((quote) => ({ ...quote, expiry: parseExpiry(quote.expiry, calendar) })),
    }));
    const expected = expectedOf('XYZ', { bars: bars.slice(0, 160), marketQuotes }, toQuotes());
    expect(await first.quotes('XYZ')).toEqual(expected);

    await first.process.stop();
    const second = await startServer(context, flags);
    expect(await second.quotes('XYZ')).toEqual(expected);
    const { snapshots } = marketQuotePageSchema.parse(await get(second, '/v1/market-quotes?symbol=XYZ'));
    expect(snapshots.map(({ time }) => time)).toEqual([older, ...posts].map(({ time }) => time));
    expect(await second.request('/v1/record?symbol=XYZ')).toMatchObject({
      status: 404,
      body: { code: 'not_found' },
    });
  },
);

test("a replay never writes into a live feed's store, nor a live feed into a replay's, and a rerun doubles nothing", async (context) => {
  const live = scratchFolder(context);
  const played = scratchFolder(context);
  const replay = [
    '--feed',
    'replay',
    '--symbol',
    'XYZ',
    '--bars',
    writeBarFile(context, bars),
    '--from',
    endOf(bars[165]),
  ];
  const replayInto = (folder) => [
    ...replay,
    '--speed',
    'max',
    '--record',
    '--data-dir',
    folder,
    ...SMALL_MODEL,
  ];
  const contents = (folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.sqlite'))
      .map((name) => [name, readFileSync(join(folder, name), 'hex')]);

  await (await startServer(context, ['--feed', 'push', '--data-dir', live, ...SMALL_MODEL])).process.stop();
  const runs = [];
  while (runs.length < 2) {
    const server = await startServer(context, replayInto(played));
    await until('the end', async () => (await server.quotes('XYZ')).time === endOf(bars[169]));
    runs.push(await recorded(server, 5));
    await server.process.stop();
  }
  expect(runs[0].map(({ time }) => time)).toEqual(bars.slice(165).map(endOf));
  expect(runs[1]).toEqual(runs[0]);

  for (const [folder, flags] of [
    [live, replayInto(live)],
    [played, [...RECORDING, '--data-dir', played]],
  ]) {
    const before = contents(folder);
    const refused = spawnServer(context, flags);
    expect(await refused.exited).toBe(2);
    expect(refused.stderr).toContain('may not be mixed');
    expect(contents(folder)).toEqual(before);
  }
});

test('a record that cannot grow stops with one warning, and the prices go on', async (context) => {
  const through = ['sh', '-c', 'ulimit -f 512 && exec "$@"', 'sh'];
  const server = await startServer(context, [...RECORDING, '--data-dir', scratchFolder(context)], {
    through,
  });
  await server.post('XYZ', bars.slice(0, 150));
  for (const bar of bars.slice(150)) {
    await server.post('XYZ', [bar]);
    expect((await server.quotes('XYZ')).time).toBe(endOf(bar));
  }
  await until('the warning', () => server.process.stderr.includes('record-stopped'));
  expect(server.process.stderr.match(/record-stopped/g)).toHaveLength(1);
  expect((await server.request('/readyz')).status).toBe(200);
  expect((await recorded(server, 1)).length).toBeLessThan(20);

  const refusal = await server.tryPost('NEW', syntheticBars('NEW', 6000));
  expect(refusal.body.message).toMatch(/cannot be written \(.*(I\/O|full).*\)/);
  expect(await server.symbols()).toEqual(['XYZ']);
});

test.for(Object.entries(STORES))(
  'in %s, pages follow on, and --keep-sessions prunes chains and quotes',
  async ([, storeFlags], context) => {
    const many = syntheticBars('XYZ', 101 * 78);
    const server = await startServer(context, [
      ...(await storeFlags(context)),
      ...RECORDING,
      '--keep-sessions',
      '100',
    ]);
    await server.post('XYZ', many.slice(0, 10));
    await recorded(server, 1);
    const posts = many.slice(0, 510).map((bar) => quotesAfter('XYZ', bar, closeAfter(bar, 2)));
    for (const post of posts) await server.send('/v1/market-quotes', post);
    async function quotedTimes(path = '/v1/market-quotes?symbol=XYZ') {
      const { snapshots, next } = await get(server, path);
      return [...snapshots.map(({ time }) => time), ...(next ? await quotedTimes(next) : [])];
    }
    const times = posts.map(({ time }) => time);
    expect((await get(server, '/v1/market-quotes?symbol=XYZ')).next).toContain('after=');
    expect(await quotedTimes()).toEqual(times);
    expect((await server.request('/v1/record?symbol=XYZ&after=soon')).status).toBe(400);

    await server.post('XYZ', many.slice(10));
    await until('the pruning', async () => (await quotedTimes()).length < times.length);
    expect(await quotedTimes()).toEqual(times.slice(78));
    expect((await recorded(server, 1)).map(({ time }) => time)).toEqual([endOf(many.at(-1))]);
  },
);

test('a backup has the record', async (context) => {
  const [folder, copy] = [1, 2].map(() => scratchFolder(context));
  const server = await startServer(context, [...RECORDING, '--data-dir', folder]);
  await server.post('XYZ', bars);
  const chains = await recorded(server, 1);
  expect(await runBellwether(['backup', '--data-dir', folder, '--to', copy])).toMatchObject({ code: 0 });
  expect(
    await recorded(await startServer(context, ['--feed', 'push', '--data-dir', copy, ...SMALL_MODEL]), 1),
  ).toEqual(chains);
});
