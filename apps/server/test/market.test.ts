import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { riskOf, toQuotes } from '@bellwether/engine';
import {
  calendar,
  endOf,
  Peer,
  quotesAfter,
  scratchFolder,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  tickAfter,
  until,
  writeBarFile,
} from '@bellwether/testing';
import { formatOptionSymbol, parseExpiry } from '@bellwether/market';
import { connect } from '@bellwether/protocol';
import { beforeAll, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { expectedOf, fileScope, outlookOn, STORES } from './support.js';

const EXPIRY = '2025-01-10';
const [bars, others] = ['XYZ', 'ABC'].map((symbol) => syntheticBars(symbol, 165));

/** Posts, as the engine takes them. */
const asSnapshot = ({ time, quotes }) => ({
  time: Date.parse(time),
  quotes: quotes.map((quote) => ({ ...quote, expiry: parseExpiry(quote.expiry, calendar) })),
});
const asTicks = ({ ticks }) => ticks.map(({ time, price }) => ({ time: Date.parse(time), price }));

test.for(Object.entries(STORES))(
  'in %s, option quotes, ticks and risk are those of one batch, and positions stay private',
  async ([form, storeFlags], context) => {
    const folder = scratchFolder(context);
    const store = await storeFlags(context, folder);
    const start = (...flags) =>
      startServer(context, [...store, '--log-level', 'debug', ...SMALL_MODEL, ...flags]);
    const pricer = await start('--feed', 'push');
    const gateway = form === 'a cluster' ? await start('--role', 'gateway') : pricer;
    await pricer.post('XYZ', bars.slice(0, 160));
    await until('the listing', async () => (await gateway.symbols()).length > 0);

    const quotes = [159, 160].map((index) => quotesAfter('XYZ', bars[index], EXPIRY));
    const { strike } = quotes[0].quotes[0];
    const contract = formatOptionSymbol({ root: 'XYZ', expiry: EXPIRY, strike, right: 'put' });
    const positions = [
      { symbol: contract, quantity: -7319 },
      { symbol: 'ABC', quantity: 500 },
    ];
    const [peer, stranger] = await Promise.all([1, 2].map(() => Peer.open(context, gateway.url)));
    await peer.subscribe('ticks', { symbol: 'XYZ', ticks: true });
    await stranger.subscribe('bars', { symbol: 'XYZ' });
    expect((await peer.subscribe('risk', { topic: 'risk', positions, ticks: true })).leftOut).toMatchObject([
      positions[1],
    ]);
    const hears = (id, value) =>
      until(id, () => {
        const newest = peer.messages.findLast((message) => message.id === id);
        return isDeepStrictEqual(newest, { type: newest.type, id, ...value });
      });

    // The later snapshot waits for its bar.
    expect((await gateway.send('/v1/market-quotes', quotes[1])).body.notes).toEqual([
      expect.stringContaining('wait'),
    ]);
    expect((await gateway.send('/v1/market-quotes', quotes[0])).body).toEqual({
      accepted: 10,
      ignored: 0,
      notes: [],
    });
    const quoted = { bars: bars.slice(0, 160), marketQuotes: [asSnapshot(quotes[0])] };
    const atClose = expectedOf('XYZ', quoted, toQuotes());
    expect(atClose.quotes[0].market.time).toBe(endOf(bars[159]));
    expect(await gateway.quotes('XYZ')).toEqual(atClose);

    const tick = tickAfter('XYZ', bars[159], 60_000, bars[159].close * 1.001);
    expect((await gateway.send('/v1/ticks', tick)).body).toEqual({ accepted: 1, ignored: 0 });
    const ticked = { ...quoted, ticks: asTicks(tick) };
    const atTick = expectedOf('XYZ', ticked, toQuotes());
    expect(atTick.spot).toBe(tick.ticks[0].price);
    expect(await gateway.quotes('XYZ', { ticks: 'true' })).toEqual(atTick);
    expect(await gateway.quotes('XYZ')).toEqual(atClose);
    await hears('ticks', atTick);

    await pricer.post('ABC', others.slice(0, 160));
    const outlooks = [outlookOn('XYZ', ticked), outlookOn('ABC', others.slice(0, 160))];
    await hears('risk', riskOf(outlooks, positions));

    // Another pricer takes over with the snapshot that still waits.
    const next = form === 'a cluster' ? await start('--feed', 'push') : pricer;
    if (next !== pricer) await pricer.process.stop();
    await next.post('XYZ', [bars[160]]);
    await hears(
      'ticks',
      expectedOf('XYZ', { bars: bars.slice(0, 161), marketQuotes: quotes.map(asSnapshot) }, toQuotes()),
    );
    await stranger.chainAfter('bars', bars[160]);
    expect(stranger.chains('bars').filter(({ time, spotTime }) => time !== spotTime)).toEqual([]);

    const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((file) =>
      file.isFile(),
    );
    const seen = [
      ...files.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')),
      ...[pricer, gateway, next].map(({ process }) => process.stderr),
      JSON.stringify([await gateway.metrics(), await next.metrics(), stranger.messages]),
    ];
    expect(seen.filter((text) => text.includes(contract) || text.includes(':-7319'))).toEqual([]);
  },
);

test('a file of many snapshots replays in step with the bars, at one chain a bar', async (context) => {
  const path = join(scratchFolder(context), 'quotes.csv');
  const rows = [157, 160, 163].flatMap((index) => {
    const { time, quotes } = quotesAfter('XYZ', bars[index], EXPIRY);
    return quotes.map((quote) => [time, 'XYZ', ...Object.values(quote)].join());
  });
  writeFileSync(path, ['time,symbol,expiry,strike,right,bid,ask', ...rows].join('\n'));
  const server = await startServer(context, [
    ...[
      '--feed',
      'replay',
      '--symbol',
      'XYZ',
      '--bars',
      writeBarFile(context, bars),
      '--market-quotes',
      path,
    ],
    ...['--from', endOf(bars[157]), '--speed', '1500', ...SMALL_MODEL],
  ]);
  const peer = await Peer.open(context, server.url);
  await peer.subscribe('a', { symbol: 'XYZ' });
  await peer.chainAfter('a', bars[164]);

  const heard = peer.chains('a').map(({ time, comparisons }) => [time, comparisons[0].quotedAt]);
  const all = [157, 157, 157, 160, 160, 160, 163, 163].map((quoted, index) => [
    endOf(bars[157 + index]),
    endOf(bars[quoted]),
  ]);
  expect(heard).toEqual(all.slice(-heard.length));
});

test("in a cluster, a replay that starts again has none of the last one's snapshots", async (context) => {
  const store = await STORES['a cluster'](context);
  const replay = [
    '--role',
    'feed',
    '--feed',
    'replay',
    '--symbol',
    'XYZ',
    '--bars',
    writeBarFile(context, bars),
  ];
  const startFeed = () =>
    startServer(context, [...store, ...replay, '--from', endOf(bars[163]), '--speed', '0.01']);
  const [feed, server] = await Promise.all([
    startFeed(),
    startServer(context, [...store, '--role', 'pricer,gateway', ...SMALL_MODEL]),
  ]);
  await feed.send('/v1/market-quotes', quotesAfter('XYZ', bars[163], EXPIRY));
  await until('the listing', async () => (await server.symbols()).length > 0);
  expect((await server.quotes('XYZ')).comparisons).toHaveLength(1);
  await feed.process.stop();
  await startFeed();
  expect(await server.quotes('XYZ')).toEqual(expectedOf('XYZ', bars.slice(0, 164), toQuotes()));
});

describe('on the demo', () => {
  const scope = fileScope();
  const writer = { authorization: 'Bearer w' };
  let server, client;

  beforeAll(async () => {
    const env = { BELLWETHER_TOKEN: 'r', BELLWETHER_WRITE_TOKEN: 'w' };
    server = await startServer(scope, ['--feed', 'demo', '--from', '2025-01-08T11:00', ...SMALL_MODEL], {
      env,
    });
    client = connect({ url: server.url, token: 'r', WebSocket });
    scope.onTestFinished(() => client.close());
  });

  test('ticks and synthetic quotes come unasked, and an old request keeps its ladder', async () => {
    const chains = [];
    client.quotes({ symbol: 'DEMO', ticks: true }).subscribe((chain) => chains.push(chain));
    const chain = await until('a tick', () => chains.find(({ time, spotTime }) => spotTime > time));
    expect([chain.marketQuality, chain.quotes.length]).toEqual(['synthetic', 66]);
    expect(chain.quotes.some(({ market }) => market)).toBe(true);
  });

  test('a reader may have an export read, and is told what is wrong with one', async () => {
    const utf16 = new Blob([Buffer.from('\uFEFFSymbol\tQuantity\nDEMO\t-1,200\n', 'utf16le')]);
    expect((await client.readPositions(utf16)).positions).toEqual([{ symbol: 'DEMO', quantity: -1200 }]);
    await expect(client.readPositions('symbol,quantity\nDEMO,many')).rejects.toMatchObject({
      code: 'bad_request',
      message: expect.stringContaining('line 2'),
    });
    expect(server.process.stderr).not.toContain('many');
  });

  test('an entry price comes only on request, and a refusal names the option that settles it', async () => {
    const file = 'As of 2025-01-07\nsymbol,quantity,entryPrice\nDEMO,100,49.5\n';
    expect((await client.readPositions(file)).positions).toEqual([{ symbol: 'DEMO', quantity: 100 }]);
    expect(await client.readPositions(file, { entryPrice: true })).toMatchObject({
      positions: [{ entryPrice: 49.5 }],
      heldAt: '2025-01-07T21:00:00Z',
      diagnostics: [{ code: 'skipped-text' }],
    });
    const doubtful = 'symbol,qty,expiry,strike,right\nDEMO,1,3/4/2025,50,C';
    await expect(client.readPositions(doubtful)).rejects.toMatchObject({
      remedies: [{ option: 'dateOrder', value: 'mdy' }, { value: 'dmy' }],
    });
    expect((await client.readPositions(doubtful, { dateOrder: 'dmy' })).positions[0].symbol).toBe(
      'DEMO250403C00050000',
    );
  });

  const tick = { time: '2025-01-08T11:01', price: 50 };
  const quote = { expiry: EXPIRY, strike: 50, right: 'call', bid: 1, ask: 2 };
  const ticks = (...all) => ['/v1/ticks', { symbol: 'DEMO', ticks: all }];
  const quotes = (...all) => ['/v1/market-quotes', { symbol: 'DEMO', time: tick.time, quotes: all }];
  test.for([
    ['a price of zero', ticks(tick, { ...tick, price: 0 }), /^ticks\[1\]\.price/],
    ['a time that is none', ticks(tick, { ...tick, time: 'noon' }), /^ticks\[1\]/],
    ['a tick from the future', ticks({ ...tick, time: '2099-01-08T11:01' }), /future/],
    ['an unknown symbol', ['/v1/ticks', { symbol: 'NOPE', ticks: [tick] }], /no symbol NOPE/],
    ['an expiry with no session', quotes(quote, { ...quote, expiry: '2025-01-11' }), /^quotes\[1\]/],
  ])('%s is refused', async ([, post, message]) => {
    expect((await server.send(...post, writer)).body.message).toMatch(message);
  });

  test('posts need the write token, and what is of no use is counted', async () => {
    for (const post of [ticks(tick), quotes(quote)])
      expect((await server.send(...post, { authorization: 'Bearer r' })).status).toBe(403);
    expect((await server.send(...ticks({ ...tick, time: '2025-01-08T05:00' }), writer)).body).toEqual({
      accepted: 0,
      ignored: 1,
    });
    expect(
      (await server.send(...quotes({ ...quote, bid: 3 }, { ...quote, strike: 51, bid: null }), writer)).body,
    ).toMatchObject({
      ignored: 2,
      notes: ['Left out 2 quotes: 1 one-sided, 1 crossed.'],
    });
  });
});
