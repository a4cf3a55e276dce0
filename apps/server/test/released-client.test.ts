import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { EVENT_KINDS, formatOptionSymbol } from '@bellwether/market';
import {
  Peer,
  quotesAfter,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  tickAfter,
  until,
} from '@bellwether/testing';
import { expect, test } from 'vitest';
import * as z from 'zod';

/** The files of packages/protocol/schema at commit 629715e, by name. Its client drops whatever fails them. */
const released = JSON.parse(
  gunzipSync(readFileSync(new URL('fixtures/schemas-629715e.json.gz', import.meta.url))),
);
const faultsIn = (name, value) => z.fromJSONSchema(released[name]).safeParse(value).error?.issues ?? [];

const EXPIRY = '2025-01-10';

test("the released client's schemas take today's messages", async (context) => {
  const server = await startServer(context, ['--feed', 'push', ...SMALL_MODEL]);
  const bars = syntheticBars('XYZ', 165);
  await server.post('XYZ', bars.slice(0, 164));
  await server.post('NEW', bars.slice(0, 3));
  const quotes = quotesAfter('XYZ', bars[163], EXPIRY);
  await server.send('/v1/market-quotes', quotes);
  const events = EVENT_KINDS.filter((kind) => kind !== 'split').map((kind) => ({
    symbol: 'XYZ',
    kind,
    time: kind.endsWith('dividend') ? EXPIRY : `${EXPIRY} bmo`,
    value: kind.endsWith('dividend') ? 0.25 : 0.02,
  }));
  expect((await server.send('/v1/events', { events })).status).toBe(202);

  const { strike } = quotes.quotes[0];
  const option = (expiry) => formatOptionSymbol({ root: 'XYZ', expiry, strike, right: 'put' });
  const held = [option(EXPIRY), option('2025-01-07'), 'XYZ', 'NEW', 'ABSENT'];
  const peer = await Peer.open(context, server.url);
  const requests = {
    chain: { symbol: 'XYZ', ticks: true },
    listed: { contracts: [option(EXPIRY)] },
    warming: { symbol: 'NEW' },
    model: { topic: 'model', symbol: 'XYZ' },
    history: { topic: 'history', symbol: 'XYZ', expiry: EXPIRY, strike, right: 'put' },
    risk: { topic: 'risk', positions: held.map((symbol) => ({ symbol, quantity: -2 })) },
    symbols: { topic: 'symbols' },
    error: { symbol: 'XYZ', expiries: ['2025-01-11'] },
  };
  for (const [id, request] of Object.entries(requests)) await peer.subscribe(id, request);
  await server.send('/v1/ticks', tickAfter('XYZ', bars[163], 60_000, bars[163].close * 1.001));
  await server.post('XYZ', [bars[164]]);
  await peer.chainAfter('chain', bars[164]);
  await until('the history', () => peer.messages.some(({ complete }) => complete));

  expect([...new Set(peer.messages.map(({ type }) => type))]).toEqual(
    expect.arrayContaining(['quotes', 'model', 'history', 'risk', 'symbols', 'error']),
  );
  expect(peer.messages.flatMap((message) => faultsIn('server-message', message))).toEqual([]);

  const get = async (path, init) => (await fetch(`${server.url}/v1/${path}`, init)).json();
  const book = { method: 'POST', body: 'symbol,quantity,entryPrice\nXYZ,100,50' };
  expect(faultsIn('positions', await get('positions', book))).toEqual([]);
  expect(faultsIn('events', await get('events'))).toEqual([]);
  expect(faultsIn('chain', await get('quotes?symbol=XYZ'))).toEqual([]);
  expect(faultsIn('error', await get('quotes?symbol=ABSENT'))).toEqual([]);
  expect(faultsIn('chain', { ...(await get('quotes?symbol=XYZ')), status: 'halted' })).not.toEqual([]);
});
