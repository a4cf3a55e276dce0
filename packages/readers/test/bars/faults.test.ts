import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { InputError } from '@bellwether/core-math';
import { barFault, formatTime } from '@bellwether/market';
import { scratchFolder } from '@bellwether/testing';
import fc from 'fast-check';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { FILE_LIMITS, barsFromFile, readBars } from '../../src/index.js';
import { HEADER, invent, local, nyse, ohlcv, ownFormat, read, spelt, table } from './market.js';

/** Rows from 10:00 in New York, each given as its minute and its values. */
const rows = (...lines) =>
  [HEADER, ...lines.map((line) => `2026-03-12T14:${line.replace(',', ':00Z,')}`)].join('\n');
const minutes = (bars) => bars.map(({ time }) => formatTime(time).slice(14, 16));

describe('a row', () => {
  test('with volume 0 and a moving price is kept', async () => {
    expect((await read(rows('00,10,11,9,11,0', '05,11,12,9,10,5'))).bars[0]).toMatchObject({
      close: 11,
      volume: 0,
    });
  });

  test.each(['10,-1,-1,10,0', '0,0,0,0,0', ',,,,', 'null,null,null,null,NaN'])(
    'with no trades, as %s, is dropped by line',
    async (values) => {
      const { bars, warnings } = await read(rows('00,10,11,9,10,5', `05,${values}`, '10,10,11,9,10,5'));
      expect(minutes(bars)).toEqual(['00', '10']);
      expect(warnings).toEqual([expect.stringMatching(/\(line 3\) with no trades/)]);
    },
  );

  test('that repeats a time replaces the first, and a hole stays a hole', async () => {
    const { bars, warnings } = await read(rows('00,10,11,9,10,5', '00,10,12,9,12,8', '10,12,13,11,13,5'));
    expect(minutes(bars)).toEqual(['00', '10']);
    expect(bars[0]).toMatchObject({ close: 12, volume: 8 });
    expect(warnings).toEqual([expect.stringMatching(/replace.*line 3/)]);
  });

  test('out of order takes its place', async () => {
    const [first, second, ...rest] = invent();
    expect((await read(ownFormat([first, ...rest, second]))).bars).toEqual(invent());
  });

  test('whose close is just outside its range is widened, with a warning', async () => {
    const { bars, warnings } = await read(rows('00,10,11,9,11.01,5'));
    expect(bars[0].high).toBe(11.01);
    expect(warnings).toEqual([expect.stringMatching(/Widened.*line 2/)]);
  });

  test.each([
    ['05,10,9,11,10,5', 'high 9 is below low 11'],
    ['05,10,11,9,15,5', 'high 11 is below close 15'],
    ['05,10,11,-9,10,5', 'low is -9'],
    ['05,,11,9,10,5', 'open is missing'],
    ['05,10,11,9,10,-5', 'volume is -5'],
    ['05,10,11,9,0x10,5', 'close is "0x10", not a number'],
    ['05,10,11,9,10,5,000', 'it has 7 cells, not 6'],
    ['05,10,11', 'it has 3 cells, not 6'],
    ['65,10,11,9,10,5', '"2026-03-12T14:65:00Z" is not a date and time'],
  ])('such as %s is refused by line, or skipped on request', async (row, fault) => {
    const text = rows('00,10,11,9,10,5', row, '10,10,11,9,10,5', '15,10,11,9,10,5');
    await expect(read(text)).rejects.toThrow(`line 3: ${fault}`);
    const { bars, warnings } = await read(text, { skipBadRows: true });
    expect(minutes(bars)).toEqual(['00', '10', '15']);
    expect(warnings.join()).toContain(`line 3: ${fault}`);
  });
});

describe('a file', () => {
  test.each([
    ['is empty', '', /holds no bars/],
    ['has only a header', HEADER, /holds no bars/],
    ['is daily', `${HEADER}\n2026-03-12,10,11,9,10,5`, /daily bars: line 2/],
    ['holds trades', 'time,price,size\n2026-03-12T14:00Z,10,5', /no open column/],
    ['has two closes', `${HEADER},close\n2026-03-12T14:00Z,10,11,9,10,5,9`, /both named "close"/],
    ['has rounded epochs', `${HEADER}\n1.77E+12,10,11,9,10,5`, /lost its last digits/],
    [
      'has doubtful commas',
      `${HEADER.replaceAll(',', ';')}\n2026-03-12T14:00Z;1,234;1,236;1,233;1,235;5`,
      /{decimal=comma}/,
    ],
    ['has a stray quote', rows('00,10,11,9,10,5', '05,"10,11,9,10,5'), /quote opened on line 3/],
    ['has no session', `${HEADER}\n2026-03-14T14:00Z,10,11,9,10,5`, /{calendar=crypto}/],
    ['is a workbook cut short', 'PK\x03\x04', /Excel workbook is damaged/],
    ['is a web page', '<!DOCTYPE html><p>Sign in', /web page/],
    ["is a provider's error", '{"Note": "Too many calls"}', /no bars.*Too many calls/],
    ['is JSON cut short', JSON.stringify(invent()).slice(0, 900), /cut short/],
    ['is gzip cut short', gzipSync(ownFormat(invent())).subarray(0, 900), /cut short/],
    ['is nested without end', '[{"a":'.repeat(9999), /nested too deeply/],
  ])('that %s is refused, with the cause', async (_, content, message) => {
    const error = await read(content).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(spelt(error)).toMatch(message);
  });

  test.each([
    [(bar, row) => ({ ...bar, volume: 1000 * (1 + (row % 78)) }), /running total/],
    [(bar) => ({ ...bar, open: 5e10, high: 5e10, low: 5e10, close: 5e10 }), /fixed-point/],
  ])('that is legal but odd is read, with a warning (%#)', async (change, warning) => {
    expect((await read(ownFormat(invent().map(change)))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('that is missing is named', async () => {
    await expect(readBars('no/such.csv', { calendar: nyse })).rejects.toThrow(
      'no/such.csv: There is no such file',
    );
  });

  test('that is too large is refused unread', async (context) => {
    const path = join(scratchFolder(context), 'sparse.csv');
    writeFileSync(path, '');
    truncateSync(path, FILE_LIMITS.bytes + 1);
    await expect(readBars(path, { calendar: nyse })).rejects.toThrow(/over the limit of 1 GiB/);
  });

  test('with endless bad rows is refused', async () => {
    function* endless() {
      yield rows('00,10,11,9,10,5');
      for (;;) yield '\n2026-03-12T14:05:00Z,10,9,11,10,5'.repeat(1000);
    }
    await expect(readBars(Readable.from(endless()), { calendar: nyse })).rejects.toThrow(/line 3: high 9/);
  });

  test('with an endless line is refused as soon as it passes the limit', async () => {
    let sent = 0;
    const endless = new Readable({
      read() {
        sent += 4096;
        this.push('9'.repeat(4096));
      },
    });
    await expect(readBars(endless, { calendar: nyse })).rejects.toThrow(/Line 1 is over the limit/);
    expect(sent).toBeLessThan(3 * FILE_LIMITS.lineLength);
    expect(endless.destroyed).toBe(true);
  });
});

test('a mangled file gives sound bars in order, or a clear error', { tags: 'slow' }, async () => {
  const bars = invent().slice(0, 12);
  const samples = [
    ownFormat(bars),
    table('', bars, (bar) => [local(bar.time, 'M/d/yyyy;h:mm a'), ...ohlcv(bar)], ';'),
    table('Ticker,Date,Time,O,H,L,C,V', bars, (bar) => [
      'XYZ',
      local(bar.time, 'yyyyMMdd,HHmm'),
      ...ohlcv(bar),
    ]),
    JSON.stringify({ symbol: 'XYZ', bars }),
    JSON.stringify(bars.map((bar) => [bar.time, ...ohlcv(bar)])),
  ];
  const junk = fc.oneof(
    fc.constantFrom(...',;"\n\t -.:09eZ[]{}\0\x1b', '', '1e999', 'null', '\nopen,high\n', '__proto__'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(1500), fc.oneof(fc.nat(2), fc.nat(400)), junk), {
    minLength: 1,
    maxLength: 4,
  });
  const outcomes = { bars: 0, errors: 0 };

  const law = fc.asyncProperty(
    fc.constantFrom(...samples),
    edits,
    fc.boolean(),
    async (sample, changes, skipBadRows) => {
      const text = changes.reduce(
        (sofar, [at, cut, added]) => sofar.slice(0, at) + added + sofar.slice(at + cut),
        sample,
      );
      const outcome = await read(text, { skipBadRows }).catch((error) => error);
      if (outcome instanceof Error) {
        outcomes.errors++;
        expect(outcome).toBeInstanceOf(InputError);
        expect(outcome.message).toMatch(/^\P{Cc}{20,900}$/u);
        return;
      }
      outcomes.bars++;
      const isSound = (bar, row) =>
        !barFault(bar) && nyse.sessionAt(bar.time) && !(outcome.bars[row - 1]?.time >= bar.time);
      expect(outcome.bars.every(isSound)).toBe(true);
    },
  );
  await fc.assert(law, { seed: 1, numRuns: 600 });
  expect(Math.min(outcomes.bars, outcomes.errors)).toBeGreaterThan(100);
});

describe('barsFromFile', () => {
  test('gives the warnings, then the bars', async () => {
    const onWarning = vi.fn();
    const source = Readable.from([rows('05,10,11,9,10,5', '00,10,11,9,10,5', '10,0,0,0,0,0')]);
    const bars = await lastValueFrom(barsFromFile(source, { calendar: nyse, onWarning }).pipe(toArray()));
    expect(minutes(bars)).toEqual(['00', '05']);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('line 4'));
  });

  test('fails as the reader does', async () => {
    await expect(lastValueFrom(barsFromFile(Readable.from([]), { calendar: nyse }))).rejects.toThrow(
      InputError,
    );
  });

  test('stops reading when its subscriber leaves', () => {
    const silent = new Readable({ read: () => undefined });
    barsFromFile(silent, { calendar: nyse }).subscribe().unsubscribe();
    expect(silent.destroyed).toBe(true);
  });
});
