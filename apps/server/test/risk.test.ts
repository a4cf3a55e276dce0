import { riskOf } from '@bellwether/engine';
import { formatOptionSymbol, formatTime } from '@bellwether/market';
import { connect } from '@bellwether/protocol';
import {
  calendar,
  closeAfter,
  endOf,
  Peer,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  tickAfter,
  until,
} from '@bellwether/testing';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { asJson, outlookOn, STORES } from './support.js';

const SESSION = 78;
const NOW = 6 * SESSION + 70;
const bars = Object.fromEntries(
  ['XYZ', 'ABC', 'SPY'].map((symbol) => [symbol, syntheticBars(symbol, 7 * SESSION + 2)]),
);

function optionOn(root, quantity, right, moneyness, sessions) {
  const bar = bars[root][NOW - 1];
  const strike = Math.round(moneyness * bar.close);
  return { symbol: formatOptionSymbol({ root, expiry: closeAfter(bar, sessions), strike, right }), quantity };
}

const newest = (peer, id) => peer.messages.findLast((message) => message.id === id);

test.for(Object.entries(STORES))(
  'in %s, a whole book is that of one batch',
  { tags: ['slow'] },
  async ([form, storeFlags], context) => {
    const store = await storeFlags(context);
    const start = (...flags) => startServer(context, [...store, ...SMALL_MODEL, ...flags]);
    const pricer = await start('--feed', 'push');
    const gateway = form === 'a cluster' ? await start('--role', 'gateway') : pricer;
    for (const symbol of Object.keys(bars)) await pricer.post(symbol, bars[symbol].slice(0, NOW));
    const tick = tickAfter('XYZ', bars.XYZ[NOW - 1], 60_000, 1.001 * bars.XYZ[NOW - 1].close);
    await pricer.send('/v1/ticks', tick);

    const positions = [
      { ...optionOn('XYZ', -10, 'put', 1, 3), entryPrice: 1.5 },
      optionOn('ABC', 4, 'call', 1, 1),
      { symbol: 'ABC', quantity: -50 },
    ];
    const options = {
      cost: 3,
      since: endOf(bars.XYZ[NOW - SESSION]),
      shocks: [{ spot: -0.03, vol: 0.5, days: 1 }],
    };
    const ticks = tick.ticks.map(({ time, price }) => ({ time: Date.parse(time), price }));
    const outlooks = Object.keys(bars).map((symbol) =>
      outlookOn(symbol, { bars: bars[symbol].slice(0, NOW), ticks: symbol === 'XYZ' ? ticks : [] }),
    );
    const expected = asJson(riskOf(outlooks, positions, options));
    expect(expected).toMatchObject({
      portfolio: { reference: 'SPY' },
      attribution: {},
      openProfit: expect.any(Number),
    });

    const peer = await Peer.open(context, gateway.url);
    await peer.subscribe('risk', { topic: 'risk', positions, ticks: true, ...options });
    await peer.find(
      ({ underlyings, portfolio }) => underlyings?.length === 2 && portfolio.reference === 'SPY',
    );
    expect(newest(peer, 'risk')).toEqual({ type: 'risk', id: 'risk', ...expected });
    expect(await peer.subscribe('bad', { topic: 'risk', positions, since: 'noon' })).toMatchObject({
      code: 'bad_request',
    });
  },
);

test(
  'calls that expire while subscribed take their shares, past the next open and a restart',
  { tags: ['slow'] },
  async (context) => {
    const flags = ['--feed', 'push', ...(await STORES['one process'](context)), ...SMALL_MODEL];
    const server = await startServer(context, flags);
    await server.post('XYZ', bars.XYZ.slice(0, NOW));
    const positions = [optionOn('XYZ', -10, 'call', 0.9, 1), { symbol: 'XYZ', quantity: 1000 }];
    const client = connect({ url: server.url, WebSocket });
    context.onTestFinished(() => client.close());
    const books = [];
    client.risk({ positions }).subscribe((book) => books.push(book));
    const after = async (bar) => {
      await until('the bar', () => books.at(-1)?.underlyings[0]?.time === endOf(bar));
      return books.at(-1).underlyings[0];
    };
    await after(bars.XYZ[NOW - 1]);

    const calledAway = { sharesToTrade: 0, settled: [{ shares: -1000 }] };
    await server.post('XYZ', bars.XYZ.slice(NOW, -1));
    expect(await after(bars.XYZ.at(-2))).toMatchObject(calledAway);
    await server.process.stop();
    const restarted = await startServer(context, [...flags, '--port', new URL(server.url).port]);
    await restarted.post('XYZ', bars.XYZ.slice(-1));
    expect(await after(bars.XYZ.at(-1))).toMatchObject(calledAway);

    const latecomer = await Peer.open(context, restarted.url);
    const { diagnostics } = await latecomer.subscribe('risk', { topic: 'risk', positions });
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'maybe-delivered' }));
  },
);

test(
  'an impossible dividend leaves out its underlying alone, until it is mended',
  { tags: ['slow'] },
  async (context) => {
    const server = await startServer(context, ['--feed', 'push', ...SMALL_MODEL]);
    const time = formatTime(calendar.nextSession(bars.XYZ[NOW].time + 86_400_000).open);
    const declare = (value) =>
      server.send('/v1/events', { events: [{ symbol: 'XYZ', kind: 'dividend', time, value }] });
    await declare(6000);
    for (const symbol of ['XYZ', 'ABC']) await server.post(symbol, bars[symbol].slice(0, NOW));
    const peer = await Peer.open(context, server.url);
    const positions = [optionOn('XYZ', 1, 'put', 1, 4), optionOn('ABC', 1, 'put', 1, 4)];
    expect(await peer.subscribe('risk', { topic: 'risk', positions })).toMatchObject({
      underlyings: [{ symbol: 'ABC' }],
      leftOut: [positions[0]],
    });
    await declare(0.6);
    expect((await peer.find(({ underlyings }) => underlyings?.length === 2)).leftOut).toEqual([]);
  },
);
