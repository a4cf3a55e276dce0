import { addInputs, emptyHistory } from '@bellwether/forecast';
import { createCalendar, formatTime } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { needData } from '@bellwether/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel, observe, quoteChain } from '../src/index.js';
import { demo, modelOf, nyse, scaled } from './markets.js';

// To 14:00 on a Tuesday, after 11 sessions.
const bars = demo('2025-02-24T00:00Z', '2025-03-11T18:00Z');
const settings = { paths: 2000, episodes: 3 };
const clean = modelOf(bars, settings);
const request = { expiries: ['2025-03-12'], strikes: [clean.fit.spot], rights: ['call'] };
const call = (model) => quoteChain(model, request).quotes[0];
const right = call(clean);

function planted(bar, field, factor) {
  const bad = { ...bar, [field]: bar[field] * factor };
  const prints = [bad.open, bad.high, bad.low, bad.close];
  return { ...bad, high: Math.max(...prints), low: Math.min(...prints) };
}

function expectClean(model, ...named) {
  const { price, delta } = call(model);
  expect(Math.abs(price / right.price - 1)).toBeLessThan(0.05);
  expect(Math.abs(delta - right.delta)).toBeLessThan(0.02);
  for (const { time } of named) expect(quoteChain(model).warnings?.join()).toContain(formatTime(time));
}

describe('bad prints', () => {
  test('clean bars pass as they came, in silence', () => {
    expect(clean.history.days.flatMap((day) => day.bars)).toEqual(bars);
    expect(clean.history.sessions.flatMap(({ screened }) => screened.findings)).toEqual([]);
  });

  test(
    'one bad open, high, low or close moves neither price nor delta, and is named',
    { tags: 'slow' },
    () => {
      const last = bars.length - 1;
      const anywhere = fc.integer({ min: 0, max: last });
      const edges = fc.constantFrom(0, 77, 78, last - 54, last - 53, last - 52, last - 2, last - 1, last);
      const size = fc.oneof(
        fc.constant(1.05),
        fc.double({ min: Math.log(1.05), max: Math.log(100), noNaN: true }).map(Math.exp),
      );
      fc.assert(
        fc.property(
          fc.oneof(anywhere, edges),
          fc.constantFrom('open', 'high', 'low', 'close'),
          size,
          fc.boolean(),
          (index, field, factor, up) => {
            fc.pre(index < last || field !== 'close');
            const bad = planted(bars[index], field, up ? factor : 1 / factor);
            expectClean(observe(clean, [bad]), bad);
          },
        ),
        { seed: 1, numRuns: 30 },
      );
    },
  );

  test.each([1, 4])('%s whole bars in cents are left out', (count) => {
    const cents = scaled(bars.slice(300, 300 + count), 100);
    expectClean(observe(clean, cents), ...cents);
  });

  test('a bad close that the feed copies into the next open is left out of both', () => {
    const [bar, next] = bars.slice(-12);
    const bad = planted(bar, 'close', 1.1);
    expectClean(observe(clean, [bad, planted(next, 'open', bad.close / next.open)]), bar, next);
  });

  test('the newest close cannot be told from news: it is quoted with a warning, until the next bar takes it back', () => {
    const wild = planted(bars.at(-2), 'close', 10);
    const before = modelOf([...bars.slice(0, -2), wild], settings);
    expect(quoteChain(before)).toMatchObject({
      spot: wild.close,
      warnings: expect.arrayContaining([expect.stringContaining('jumps from')]),
    });
    const after = observe(before, bars.slice(-1));
    expectClean(after, wild);
    expect(quoteChain(after)).toEqual(
      quoteChain(modelOf([...bars.slice(0, -2), wild, bars.at(-1)], settings)),
    );
    expect(describeModel(after).warnings).toEqual(after.warnings);
  });

  test('a correction ends the warning', () => {
    const mended = observe(observe(clean, [planted(bars.at(-5), 'high', 2)]), [bars.at(-5)]);
    expect(quoteChain(mended)).toEqual(quoteChain(clean));
  });

  test('a jump that holds is the market', () => {
    const jumped = observe(clean, scaled(bars.slice(-6), 1.1));
    expect(jumped.history.days.at(-1).bars).toEqual(jumped.history.sessions.at(-1).bars);
    expect(
      quoteChain(jumped, { ...request, strikes: [jumped.fit.spot] }).quotes[0].impliedVol,
    ).toBeGreaterThan(1.2 * right.impliedVol);
  });
});

describe('filler', () => {
  const flat = (from, count) =>
    bars.slice(from, from + count).map(({ time }) => {
      const { close } = bars.at(from - 1);
      return { time, open: close, high: close, low: close, close, volume: 0 };
    });
  const quotesOf = (known) => quoteChain(modelOf(known), request).quotes;

  test.each([
    ['the last four hours', bars.length - 48, 48],
    ['six sessions', 3 * 78, 6 * 78],
  ])('%s of flat bars with no trades price as if they were not there', (_, from, count) => {
    const filled = bars.toSpliced(from, count, ...flat(from, count));
    expect(quotesOf(filled)).toEqual(quotesOf(bars.toSpliced(from, count)));
    expect(modelOf(filled).warnings).toContainEqual(expect.stringContaining('filler'));
  });

  test('an index has no volume, and only its bars that repeat the last price are filler', () => {
    const index = bars.map((bar) => ({ ...bar, volume: 0 }));
    const model = modelOf(index.toSpliced(400, 3, ...flat(400, 3)), settings);
    expect(model.history.days.flatMap((day) => day.bars)).toEqual(index.toSpliced(400, 3));
    expect(model.warnings).toContainEqual(expect.stringContaining('no volume'));
    expectClean(model);
  });
});

test("GME's squeeze is not bad data: only two wicks that no neighbour comes near are left out", async (context) => {
  const { bars } = await readBars(needData(context, 'gme/GME_5min.csv'), {
    calendar: createCalendar('nyse'),
  });
  const { sessions, days } = addInputs(emptyHistory(nyse), { bars });
  expect(sessions.flatMap(({ screened }) => screened.findings.map(({ kind }) => kind))).toEqual([
    'high',
    'high',
  ]);
  expect(days.filter(({ night }) => night.suspectedSplit)).toEqual([]);
});

test("an expiry past the calendar's known holidays gets a warning", () => {
  const nse = createCalendar('nse');
  const model = modelOf(
    demo('2026-12-22T00:00Z', '2026-12-30T12:00Z', nse),
    { paths: 100, episodes: 1 },
    nse,
  );
  const uncovered = (expiry) =>
    quoteChain(model, { expiries: [expiry] }).diagnostics.find(({ code }) => code === 'calendar-uncovered');
  expect(uncovered('2026-12-31')).toBeUndefined();
  expect(uncovered('2027-01-04').message).toMatch(/knows holidays only up to 2026-12-31.*2027-01-04/);
});
