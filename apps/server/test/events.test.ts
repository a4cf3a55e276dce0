import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  endOf,
  Peer,
  runBellwether,
  scratchFolder,
  SMALL_MODEL,
  spawnServer,
  startServer,
  syntheticBars,
  until,
  writeBarFile,
} from '@bellwether/testing';
import { eventListSchema, LIMITS } from '@bellwether/protocol';
import { beforeAll, describe, expect, test } from 'vitest';
import { fileScope, scaled, STORES } from './support.js';

/** Raw bars from Monday 6 January 2025, with a 4-for-1 split from the 10th. The newest is on the 13th. */
const bars = syntheticBars('XYZ', 340).map((bar, index) => (index < 3 * 78 ? bar : scaled(bar, 1 / 4)));
const SPLIT = 'XYZ,split,2025-01-10,4';
const DIVIDEND = 'XYZ,dividend,2025-01-14,0.26';
const CPI = ',cpi,2025-01-15T08:30,0.01';

function fields(row) {
  const [symbol, kind, time, value] = row.split(',');
  return { ...(symbol && { symbol }), kind, time, value: Number(value) };
}

function writeEvents(context, rows) {
  const path = join(scratchFolder(context), 'events.csv');
  writeFileSync(path, ['symbol,kind,time,value', ...rows].join('\n'));
  return path;
}

const scope = fileScope();
const barFile = writeBarFile(scope, bars);

const exercise = 'american';

/** What `price --at` says after the newest bar, from a file that goes on. */
async function priced(rows) {
  const file = writeBarFile(
    scope,
    syntheticBars('XYZ', 350).map((bar, index) => bars.at(index) ?? scaled(bar, 1 / 4)),
  );
  const { stdout } = await runBellwether([
    ...[
      'price',
      '--symbol',
      'XYZ',
      '--bars',
      file,
      '--events',
      writeEvents(scope, rows),
      '--at',
      endOf(bars.at(-1)),
    ],
    ...['--exercise', exercise, '--paths', '100', '--episodes', '1', '--json'],
  ]);
  return JSON.parse(stdout);
}
const [withAll, withoutDividend] = await Promise.all([priced([SPLIT, DIVIDEND, CPI]), priced([SPLIT, CPI])]);

test.for(Object.entries(STORES))(
  'in %s, quotes equal those of price --at through a split, a withdrawal and restarts',
  async ([form, storeFlags], context) => {
    expect(withAll.quotes).not.toEqual(withoutDividend.quotes);
    const store = await storeFlags(context);
    const isCluster = form === 'a cluster';
    const file = ['--events', writeEvents(context, [DIVIDEND, CPI])];
    const start = (...flags) => startServer(context, [...store, '--feed', 'push', ...SMALL_MODEL, ...flags]);

    const first = await start(...file);
    const gateway = isCluster ? await startServer(context, [...store, '--role', 'gateway']) : first;
    await first.post('XYZ', bars.slice(0, -1));
    const peer = await Peer.open(context, gateway.url);
    await peer.subscribe('a', { symbol: 'XYZ', exercise });
    const streams = (chain) => until('the chain', () => isDeepStrictEqual(peer.chains('a').at(-1), chain));

    await first.post('XYZ', bars.slice(-1));
    expect((await gateway.send('/v1/events', { events: [fields(SPLIT)] })).status).toBe(202);
    expect(await first.quotes('XYZ', { exercise })).toEqual(withAll);
    await streams(withAll);

    const withdraw = () =>
      first.remove('/v1/events', { symbol: 'XYZ', kind: 'dividend', time: '2025-01-14' });
    expect([(await withdraw()).body, (await withdraw()).body]).toEqual([{ withdrawn: 1 }, { withdrawn: 0 }]);
    expect(await gateway.quotes('XYZ', { exercise })).toEqual(withoutDividend);
    await streams(withoutDividend);

    await first.process.stop(isCluster ? 'SIGTERM' : 'SIGKILL');
    const second = await start(...file);
    expect(await second.quotes('XYZ', { exercise })).toEqual(withoutDividend);
    await second.send('/v1/events', { events: [fields(DIVIDEND)] });
    expect(await second.quotes('XYZ', { exercise })).toEqual(withAll);

    // A row that has left the file leaves the server too. What was posted stays.
    await second.process.stop();
    const third = await start('--events', writeEvents(context, []));
    expect((await third.events()).map(({ kind, source }) => `${source} ${kind}`)).toEqual([
      'post split',
      'post dividend',
    ]);
  },
);

test('gateways that take events at once lose none of them', async (context) => {
  const store = await STORES['a cluster'](context);
  const gateways = await Promise.all([1, 2].map(() => startServer(context, [...store, '--role', 'gateway'])));
  const symbols = Array.from({ length: 20 }, (_, index) => `S${index}`);
  await Promise.all(
    symbols.map((symbol, index) =>
      gateways[index % 2].send('/v1/events', { events: [{ ...fields(SPLIT), symbol }] }),
    ),
  );
  expect((await gateways[0].events()).map(({ symbol }) => symbol).sort()).toEqual(symbols.sort());
});

test("a dividend in the file that is above the feed's price stops the start", async (context) => {
  const events = writeEvents(context, ['DEMO,dividend,2099-03-12,26000']);
  const server = spawnServer(context, ['--feed', 'demo', '--events', events, ...SMALL_MODEL]);
  expect([await server.exited, server.stderr]).toEqual([
    2,
    expect.stringMatching(/--events: DEMO.*not below the spot/),
  ]);
});

describe('the routes', () => {
  const writer = { authorization: 'Bearer w' };
  let server;
  const post = (events, headers = writer) => server.send('/v1/events', { events }, headers);

  beforeAll(async () => {
    const flags = ['--feed', 'push', '--symbol', 'BRK.B', '--bars', barFile, ...SMALL_MODEL];
    server = await startServer(scope, flags, { env: { BELLWETHER_WRITE_TOKEN: 'w' } });
  });

  const sound = fields('BRK.B,dividend,2025-02-14,0.26');
  test.for([
    ['an unknown kind', { ...sound, kind: 'merger' }, /^events\[1\].*not a kind/],
    ['a dividend above spot', { ...sound, value: 26_000 }, /^events\[1\].*not below the spot/],
    ['one for every symbol too', { ...sound, symbol: null, value: 26_000 }, /not below the spot/],
    ['an ex-date with no session', { ...sound, time: '2025-02-15' }, /^events\[1\].*no session/],
    [
      'a misnamed field',
      { ticker: 'BRK.B', kind: 'earnings', time: '2025-02-14 amc' },
      /^events\[1\].*ticker/,
    ],
  ])('refuse %s, with all of its request', async ([, wrong, message]) => {
    expect(await post([sound, wrong])).toMatchObject({
      status: 400,
      body: { message: expect.stringMatching(message) },
    });
    expect(await server.events()).toEqual([]);
  });

  test('need the write token, and keep to the limit', async () => {
    expect((await post([sound], {})).status).toBe(401);
    expect((await server.remove('/v1/events', { kind: 'cpi', time: '2025-01-15' })).status).toBe(401);
    expect((await post(Array(LIMITS.eventsOfSymbol + 1).fill(sound))).body.code).toBe('limit_exceeded');
  });

  test('list what was posted, as it is understood, and take that list again', async () => {
    const earnings = { symbol: 'brk-b', kind: 'earnings', time: '2025-02-14 AMC' };
    const posted = [earnings, fields(CPI), { ...sound, symbol: 'LATER', value: '$0.26' }];
    expect((await post(posted)).body).toEqual({ accepted: 3, unlisted: ['LATER'] });
    const expected = [
      { kind: 'cpi', time: '2025-01-15T13:30:00Z', value: 0.01, source: 'post' },
      { symbol: 'LATER', kind: 'dividend', time: '2025-02-14T14:30:00Z', value: 0.26, source: 'post' },
      { symbol: 'BRK.B', kind: 'earnings', time: '2025-02-14T21:00:00Z', source: 'post' },
    ];
    expect((await post(await server.events())).status).toBe(202);
    expect(await server.events()).toEqual(expected);
    const { body } = await server.request('/v1/events?symbol=BRK.B');
    expect(eventListSchema.parse(body).events).toEqual([expected[0], expected[2]]);
  });
});
