import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  closeAfter,
  endOf,
  quotesAfter,
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  until,
  writeBarFile,
} from '@bellwether/testing';
import { expect, test } from 'vitest';

const MODEL = SMALL_MODEL.slice(0, 4);

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.csv'))
    .sort()
    .map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

test('price on an export gives the recorded numbers and fingerprint, from the folder or the server', async (context) => {
  const folder = scratchFolder(context);
  const [store, local, remote] = ['store', 'local', 'remote'].map((name) => join(folder, name));
  const bars = syntheticBars('XYZ', 160);
  const server = await startServer(context, [
    '--feed',
    'push',
    '--record',
    '--data-dir',
    store,
    ...SMALL_MODEL,
  ]);
  const symbol = 'X/Y, "Z"';
  await server.post(symbol, bars.slice(0, 2));
  await server.post('XYZ', bars.slice(0, 159));
  // Both reports and both dividends clash, and the earlier date was posted later.
  for (const [kind, time, value] of [
    ['earnings', '2025-01-13 bmo', 0.05],
    ['earnings', '2025-01-10 bmo', 0.04],
    ['dividend', '2025-01-16', 0.3],
    ['dividend', '2025-01-13', 0.2],
    ['special-dividend', '2025-02-03', 1],
  ])
    await server.send('/v1/events', { events: [{ symbol: 'XYZ', kind, time, value }] });
  for (const [index, sessions] of [
    [150, 4],
    [159, 2],
    [159, 3],
  ])
    await server.send('/v1/market-quotes', quotesAfter('XYZ', bars[index], closeAfter(bars[159], sessions)));
  await server.post('XYZ', [bars[159]]);
  const [recorded] = await until('the chain', async () => {
    const { chains } = (await server.request(`/v1/record?symbol=XYZ&from=${endOf(bars[159])}`)).body;
    return chains.length > 0 && chains;
  });

  expect(await runBellwether(['export', '--data-dir', store, '--to', local])).toMatchObject({ code: 0 });
  expect(await runBellwether(['export', '--url', server.url, '--to', remote])).toMatchObject({ code: 0 });
  expect(filesIn(local).map(([name]) => name)).toEqual([
    'bars/XYZ.csv',
    'bars/X_Y___Z_.csv',
    'events.csv',
    'quotes/XYZ.csv',
  ]);
  expect(filesIn(remote)).toEqual(filesIn(local));
  expect(await runBellwether(['export', '--url', server.url, '--to', local])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already'),
  });

  const { stdout, stderr } = await runBellwether([
    ...['price', '--bars', join(local, 'bars/XYZ.csv'), '--market-quotes', join(local, 'quotes/XYZ.csv')],
    ...['--events', join(local, 'events.csv'), '--json', ...MODEL],
  ]);
  const { fingerprint, quotes, events } = recorded;
  expect(events).toContainEqual(expect.objectContaining({ kind: 'earnings', value: 0.04 }));
  expect(JSON.parse(stdout), stderr).toMatchObject({ fingerprint, quotes, events });
});

test('the score of a replay has the trades of a backtest on its export', async (context) => {
  const folder = scratchFolder(context);
  const [store, exported, quotes] = ['store', 'export', 'quotes.csv'].map((name) => join(folder, name));
  const bars = syntheticBars('XYZ', 3 * 78);
  // One snapshot is a quarter of an hour after a close, and one is within a bar.
  const rows = [
    [155, 900_000],
    [200, -20_000],
  ].flatMap(([index, lateMs]) => {
    const posted = quotesAfter('XYZ', bars[index], closeAfter(bars[200], 1));
    const time = new Date(Date.parse(posted.time) + lateMs).toISOString();
    return posted.quotes.map((quote) => [time, 'XYZ', ...Object.values(quote)].join());
  });
  writeFileSync(quotes, ['time,symbol,expiry,strike,right,bid,ask', ...rows].join('\n'));
  const server = await startServer(context, [
    ...[
      '--feed',
      'replay',
      '--symbol',
      'XYZ',
      '--bars',
      writeBarFile(context, bars),
      '--market-quotes',
      quotes,
    ],
    ...['--from', endOf(bars[155]), '--speed', 'max', '--record', '--data-dir', store, ...SMALL_MODEL],
  ]);
  await until(
    'the end',
    async () => (await server.request(`/v1/record?symbol=XYZ&from=${endOf(bars[233])}`)).body.chains?.length,
  );

  const json = async (...args) => JSON.parse((await runBellwether([...args, '--json'])).stdout);
  const score = await json('score', '--url', server.url);
  await server.process.stop();
  expect(await json('score', '--data-dir', store)).toEqual(score);
  await runBellwether(['export', '--data-dir', store, '--to', exported]);
  const backtest = await json(
    'backtest',
    '--bars',
    join(exported, 'bars'),
    '--market-quotes',
    join(exported, 'quotes'),
    '--events',
    join(exported, 'events.csv'),
    ...MODEL,
  );

  const named = ({ trades }) =>
    trades.map(({ time, expiry, strike, right, premium }) => [time, expiry, strike, right, premium]);
  expect(named(score)).toEqual(named(backtest));
  expect(new Set(score.trades.map(({ time }) => time))).toEqual(new Set([bars[155], bars[200]].map(endOf)));
  expect(score.diagnostics.map(({ code }) => code)).toEqual(['too-few-trades']);
  expect((await runBellwether(['score', '--data-dir', store])).stdout).toContain(
    'XYZ, 2025-01-07 to 2025-01-08',
  );
});
