import { settingsSchema } from '@bellwether/engine';
import { endOf, syntheticBars, until } from '@bellwether/testing';
import { firstValueFrom } from 'rxjs';
import { expect, test, vi } from 'vitest';
import { Pricer } from '../src/pricing/pricer.js';
import { createTelemetry } from '../src/telemetry.js';
import { expectedChain, scaled, settings } from './support.js';

const bars = syntheticBars('XYZ', 240);

async function startPricer(context) {
  const telemetry = createTelemetry('silent');
  const workerScript = new URL('./faulty.worker.js', import.meta.url);
  const pricer = new Pricer(
    { settings: settingsSchema.parse(settings), trainer: 'gauss-newton', workers: 1, workerScript },
    telemetry,
  );
  context.onTestFinished(() => pricer.close());
  await pricer.start();

  async function open(symbol) {
    const priced = pricer.open({ symbol, feed: 'push', market: 'nyse', closures: [] });
    const seen = [];
    priced
      .watch({ topic: 'quotes', request: {} })
      .subscribe((update) => seen.push(update.code ?? JSON.parse(update.json)));
    priced.take({ kind: 'window', bars: bars.slice(0, 150) });
    await priced.settled();
    return { priced, seen };
  }
  return { open, telemetry };
}

test('a symbol that crashes its worker is reported and mended, and its neighbour never knows', async (context) => {
  const { open } = await startPricer(context);
  const bad = await open('BAD');
  const good = await open('GOOD');

  bad.priced.take({ kind: 'bars', bars: [{ ...bars[150], volume: 666 }] });
  good.priced.take({ kind: 'bars', bars: [bars[150]] });
  await Promise.all([bad.priced.settled(), good.priced.settled()]);
  expect(bad.seen.at(-1)).toBe('pricing_failed');
  expect(good.seen).toEqual([150, 151].map((count) => expectedChain('GOOD', bars.slice(0, count))));

  bad.priced.take({ kind: 'bars', bars: [bars[150]] });
  await bad.priced.settled();
  expect(bad.seen.at(-1)).toEqual(expectedChain('BAD', bars.slice(0, 151)));
});

test('option quotes and ticks outlive a crash of their worker', async (context) => {
  const { open } = await startPricer(context);
  const bad = await open('BAD');
  const { priced } = await open('GOOD');
  const time = bars[150].time;
  const quotes = [
    {
      expiry: Date.parse('2025-01-10T21:00Z'),
      strike: Math.round(bars[149].close),
      right: 'put',
      bid: 1,
      ask: 2,
    },
  ];
  priced.take({ kind: 'snapshots', snapshots: [{ time, quotes }] });
  priced.take({ kind: 'ticks', ticks: [{ time: time + 1000, price: bars[149].close + 0.01 }] });
  const chain = async () =>
    JSON.parse((await firstValueFrom(priced.watch({ topic: 'quotes', request: {}, ticks: true }))).json);
  const before = await chain();
  expect(before).toMatchObject({
    spot: bars[149].close + 0.01,
    quotes: expect.arrayContaining([expect.objectContaining({ market: expect.anything() })]),
  });

  bad.priced.take({ kind: 'bars', bars: [{ ...bars[150], volume: 666 }] });
  await bad.priced.settled();
  bad.priced.close();
  expect(await chain()).toEqual(before);
});

test('a long queue is priced once, with every bar in it, and each warning is logged once', async (context) => {
  const { open, telemetry } = await startPricer(context);
  const warn = vi.spyOn(telemetry.log, 'warn');
  const { priced, seen } = await open('XYZ');
  const split = bars.map((bar, index) => (index < 156 ? bar : scaled(bar, 1 / 4)));

  split.slice(150, 200).forEach((bar) => priced.take({ kind: 'bars', bars: [bar] }));
  await priced.settled();
  priced.take({ kind: 'bars', bars: [split[200]] });
  await priced.settled();

  expect(seen.map(({ time }) => time)).toEqual([149, 150, 199, 200].map((index) => endOf(bars[index])));
  expect(seen.at(-1)).toEqual(expectedChain('XYZ', split.slice(0, 201)));
  expect(warn.mock.calls.filter(([, text]) => text.includes('split'))).toHaveLength(1);
});

test('those who ask the same thing share one answer', async (context) => {
  const { priced } = await (await startPricer(context)).open('XYZ');
  const answers = [[], []];
  for (const seen of answers) priced.watch({ topic: 'model' }).subscribe((answer) => seen.push(answer));
  priced.take({ kind: 'bars', bars: [bars[150]] });
  await priced.settled();
  expect(JSON.parse(answers[0].at(-1).json).time).toBe(endOf(bars[150]));
  expect(answers[0].at(-1)).toBe(answers[1].at(-1));
});

test("ticks wait for a worker's spare time, so another symbol's bar goes first", async (context) => {
  const { open } = await startPricer(context);
  const ticking = await open('A');
  const closing = await open('B');
  const heard = [];
  ticking.priced.watch({ topic: 'quotes', request: {}, ticks: true }).subscribe(() => heard.push('tick'));
  closing.priced.watch({ topic: 'model' }).subscribe(() => heard.push('bar'));
  await until('the first answers', () => heard.length === 2);

  ticking.priced.take({ kind: 'ticks', ticks: [{ time: bars[150].time + 1000, price: bars[149].close }] });
  closing.priced.take({ kind: 'bars', bars: [bars[150]] });
  await until('both', () => heard.length === 4);
  expect(heard.slice(2)).toEqual(['bar', 'tick']);
});
