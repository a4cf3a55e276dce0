import { describe, expect, test } from 'vitest';
import { at, stage, until } from './harness.js';

const option = (strike, fields) => ({
  symbol: 'AAA',
  expiry: '2026-04-02',
  strike,
  right: 'call',
  bid: 1.25,
  ask: 1.5,
  updated: at('15:01'),
  ...fields,
});

async function follow(t, provider, options, { prepare, ...settings } = {}) {
  const run = await stage(t, provider);
  run.mock.options = options;
  prepare?.(run.mock);
  const snapshots = run.collect(
    run.feed({ symbols: ['AAA'], timing: { quotesMs: 30_000 }, ...settings }).marketQuotes,
  );
  /** Moves the clock on until there are this many snapshots. */
  const reach = (count) =>
    until(() => {
      if (snapshots.length < count) run.mock.time += 10_000;
      expect(snapshots.length).toBeGreaterThanOrEqual(count);
    });
  return { run, snapshots, reach };
}

describe.each([
  ['alpaca', '2026-04-02T20:00Z'],
  ['massive', '2026-04-02T20:00Z'],
  ['deribit', '2026-04-02T08:00Z'],
])('option quotes from %s', (provider, expiry) => {
  test('are paged through, less those that are no use, and fetched again', async (t) => {
    const options = [
      option(52.5, { right: 'put', updated: at('15:01:30') }),
      option(50),
      option(51, { bid: 0 }),
      option(52, { bid: 0, ask: 0 }),
      option(53, { bid: 2 }),
      option(54, { updated: at('15:00') - 30 * 86_400_000 }),
      option(55, provider === 'deribit' ? { symbol: 'BBB' } : { root: 'AAA1' }),
    ];
    const { run, snapshots, reach } = await follow(t, provider, options, {
      prepare: (mock) => (mock.pageRows = 2),
    });
    await until(() => expect(snapshots).toHaveLength(1));
    const sides = { expiry: Date.parse(expiry), bid: 1.25, ask: 1.5 };
    expect(snapshots[0]).toMatchObject({
      symbol: 'AAA',
      time: at('15:01:30'),
      quotes: [
        { ...sides, strike: 50, right: 'call' },
        { ...sides, strike: 52.5, right: 'put' },
      ],
    });

    run.mock.options = [option(50, { bid: 1.3 })];
    await reach(2);
    expect(snapshots[1].quotes).toMatchObject([{ bid: 1.3 }]);
    expect(run.notices).toEqual([
      expect.stringMatching(/2 option quotes of AAA.*1 empty, 1 one-sided, 1 crossed, 1 long-dead/),
    ]);
    expect(run.notices[0].includes('1 of a series adjusted')).toBe(provider !== 'deribit');
  });

  test('wait as long as a rate limit asks', async (t) => {
    const limited = { status: 429, headers: { 'retry-after': '0.3' }, body: {} };
    const { run, reach } = await follow(t, provider, [option(50)], {
      prepare: (mock) => mock.replies.push(limited),
    });
    await reach(1);
    expect(run.mock.requests[1].at - run.mock.requests[0].at).toBeGreaterThan(298);
  });

  test('are given up for a symbol that is refused, and go on for the rest', async (t) => {
    const prepare = (mock) => mock.replies.push({ status: 403, body: { message: 'not entitled' } });
    const { run, snapshots, reach } = await follow(t, provider, [option(50)], {
      prepare,
      symbols: ['NOPE', 'AAA'],
    });
    await reach(2);
    expect(run.notices[0]).toMatch(/not entitled.*without option quotes of NOPE/);
    expect(run.notices.filter((notice) => notice.includes('NOPE'))).toHaveLength(1);
    expect(snapshots[1].symbol).toBe('AAA');
  });
});

test('a chain that fails midway is fetched again from its first page', async (t) => {
  const { run, snapshots, reach } = await follow(t, 'massive', [option(50), option(51)], {
    prepare(mock) {
      mock.pageRows = 1;
      mock.replies.push(undefined, { status: 502, body: '' });
    },
  });
  await reach(1);
  expect(snapshots[0].quotes).toHaveLength(2);
  expect(run.mock.requests.slice(0, 4).map(({ url }) => url.searchParams.get('cursor'))).toEqual([
    null,
    '1',
    null,
    '1',
  ]);
});

test('a closed market is asked once, and then not until it opens', async (t) => {
  const { run, snapshots } = await follow(t, 'alpaca', [option(50)], {
    prepare: (mock) => (mock.time = at('21:00')),
  });
  await until(() => expect(snapshots).toHaveLength(1));
  run.mock.time = Date.parse('2026-03-11T13:29Z');
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(run.mock.requests).toHaveLength(1);
  run.mock.time += 60_000;
  await until(() => expect(snapshots).toHaveLength(2));
});

test.for([
  ['alpaca', {}, {}, 'indicative', '15:01'],
  [
    'alpaca',
    { BELLWETHER_ALPACA_OPTIONS_FEED: 'opra', BELLWETHER_ALPACA_FEED: 'delayed_sip' },
    {},
    undefined,
    '15:01',
  ],
  ['massive', {}, {}, undefined, '15:01'],
  ['massive', {}, { delayed: true, updated: at('14:46') }, 'delayed', '14:46'],
])('%s with %j and %j is marked %s', async ([provider, env, fields, quality, clock], t) => {
  const { run, snapshots } = await follow(t, provider, [option(50, fields)], { env });
  await until(() => expect(snapshots).toHaveLength(1));
  expect([snapshots[0].quality, snapshots[0].time]).toEqual([quality, at(clock)]);
  expect(/indicative|delayed/.exec(run.notices[0])?.[0]).toBe(quality);
});

test('a plan whose snapshots hold no quotes is told so', async (t) => {
  const { run, snapshots } = await follow(t, 'massive', [option(50, { bid: 0, ask: 0 })]);
  await run.noticed(/no option quotes of AAA.*your plan/);
  expect(snapshots).toEqual([]);
});

test("Deribit's premiums in coin become dollars at each expiry's own forward", async (t) => {
  const row = (name, underlying_price) => ({
    instrument_name: name,
    bid_price: 0.02,
    ask_price: 0.025,
    underlying_price,
    estimated_delivery_price: 69_900,
  });
  const result = [
    row('BTC-3APR26-70000-C', 70_000),
    row('BTC-25DEC26-106000-C', 73_000),
    row('BTC-25DEC26-70000-P', null),
  ];
  const { run, snapshots } = await follow(t, 'deribit', [], {
    symbols: ['btc'],
    prepare: (mock) => mock.replies.push({ body: { result } }),
  });
  await until(() => expect(snapshots).toHaveLength(1));
  expect(run.mock.requests[0].url.search).toBe('?currency=BTC&kind=option');
  expect(snapshots[0].quotes.map(({ strike, bid, ask }) => [strike, bid, ask])).toEqual([
    [70_000, 1400, 1750],
    [106_000, 1460, 1825],
  ]);
});
