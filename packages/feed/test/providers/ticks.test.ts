import { expect, test } from 'vitest';
import { at, PROVIDERS, stage, until } from './harness.js';

const hasTicks = ({ mock }) =>
  until(() =>
    expect([...mock.peers.values()].flatMap(({ channels }) => [...channels]).join()).toMatch(
      /\bt\.|\bA\.|aggTrade|ticker/,
    ),
  );
const trade = (price, clock = '15:05:01.999') => ({ symbol: 'AAA', time: at(clock), price });

test.for(PROVIDERS)("%s sends ticks on the bars' socket, and on the next one", async (provider, t) => {
  const run = await stage(t, provider);
  await run.followLive({ ticks: true });
  await hasTicks(run);
  for (const price of [0, 50.25]) run.mock.trade(trade(price));
  await until(() => expect(run.ticks).toEqual([trade(50.25)]));
  expect(run.mock.upgradesAt).toHaveLength(1);

  run.mock.drop();
  await hasTicks(run);
  run.mock.trade(trade(50.5));
  await until(() => expect(run.ticks).toEqual([trade(50.25), trade(50.5)]));
});

test.for(PROVIDERS)('%s is not asked for ticks unless they are wanted', async (provider, t) => {
  const run = await stage(t, provider);
  await run.followLive();
  run.mock.trade(trade(50));
  run.mock.advanceTo(at('15:10'));
  await run.agrees();
  expect(run.ticks).toEqual([]);
});

test('averaged, late and after-hours prints are no ticks', async (t) => {
  const run = await stage(t, 'alpaca');
  await run.followLive({ ticks: true });
  await hasTicks(run);
  for (const code of 'WZ') run.mock.trade({ ...trade(40), conditions: ['@', code] });
  run.mock.trade(trade(41, '20:00:01'));
  run.mock.trade({ ...trade(50), conditions: ['@', 'F'] });
  await until(() => expect(run.ticks).toEqual([trade(50)]));
});

test.for([
  ['alpaca', { T: 'error', code: 405, msg: 'symbol limit exceeded' }],
  ['massive', { ev: 'status', status: 'error', message: 'not authorized' }],
])('%s refuses ticks, and the bars go on', async ([provider, refusal], t) => {
  const run = await stage(t, provider);
  run.mock.loginFrames.push(undefined, undefined, [refusal]);
  await run.followLive({ ticks: true });
  await run.noticed(/going on without ticks/);
  expect(run.mock.upgradesAt).toHaveLength(1);
});
