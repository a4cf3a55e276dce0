import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { readBars, readHistories, readHistory } from '../../src/index.js';
import { HEADER, invent, local, nyse as calendar, ohlcv, ownFormat, table } from './market.js';

const DATES = ['2026-03-02', '2026-03-03', '2026-03-04'];
const bars = invent({ dates: DATES });
const day = (index) => bars.slice(78 * index, 78 * (index + 1));
const scaled = (some, factor) =>
  some.map((bar) => ({
    ...bar,
    ...Object.fromEntries(['open', 'high', 'low', 'close'].map((name) => [name, bar[name] * factor])),
  }));
const joined = (texts, options = {}) =>
  readHistory(
    texts.map((text) => ({ text })),
    { calendar, ...options },
  );

function folderOf(context, files) {
  const folder = scratchFolder(context);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

test('a folder of days is one history, though no day shows its own date order, nor the last its zone', async (context) => {
  const written = (some) =>
    table(HEADER, some, (bar) => [
      local(bar.time + 300_000, 'dd/MM/yyyy HH:mm', 'America/Chicago'),
      ...ohlcv(bar),
    ]);
  const folder = folderOf(context, {
    [`${DATES[0]}.csv`]: written(day(0)),
    [`${DATES[1]}.csv`]: written(day(1)),
    [`${DATES[2]}.csv`]: written(day(2).slice(20, 30)),
    '2026-03-01.csv': HEADER,
    'README.md': 'My bars',
    '.DS_Store': '\0',
  });
  const file = await readBars(folder, { calendar });
  expect(file.bars).toEqual([...day(0), ...day(1), ...day(2).slice(20, 30)]);
  expect(file.notes.join('\n')).toMatch(
    /README.md[^]*day first[^]*America\/Chicago[^]*the end of its bar[^]*Joined 3 files/,
  );
  expect(file.warnings).toEqual([expect.stringMatching(/Skipped 1 table.*2026-03-01.csv/)]);
});

test('files of different forms may overlap, in any order', async () => {
  const pacific = table('Date,O,H,L,C,V', bars.slice(0, 156), (bar) => [
    local(bar.time, undefined, 'America/Los_Angeles'),
    ...ohlcv(bar),
  ]);
  const history = await joined([ownFormat(bars.slice(100)), pacific]);
  expect(history.bars).toEqual(bars);
  expect(history.notes).toContain('Dropped 56 bars that an earlier file also has.');
  expect(history.warnings).toEqual([]);
});

test('where files differ the later wins, but not with a bar that was still forming', async () => {
  const saved = [{ ...bars[0], volume: 1 }, bars[1], { ...bars[2], volume: 1 }];
  const history = await joined([ownFormat(bars), ownFormat(saved)]);
  expect(history.bars).toEqual(bars.with(0, saved[0]));
  expect(history.warnings).toEqual([
    expect.stringMatching(/differ on 2 bars, first at 2026-03-02T14:30:00Z/),
  ]);
});

test('minutes that are cut inside a bar join up', async () => {
  const minutes = invent({ stepMs: 60_000 });
  const halves = await joined([ownFormat(minutes.slice(402)), ownFormat(minutes.slice(0, 402))]);
  expect(halves.bars).toEqual((await joined([ownFormat(minutes)])).bars);
  expect(halves.warnings).toEqual([]);
});

test('files that are adjusted differently are refused if they overlap, and warned of if not', async () => {
  await expect(joined([ownFormat(bars), ownFormat(scaled(day(2), 0.5))])).rejects.toThrow(
    /other prices for 78 bars/,
  );
  const { warnings } = await joined([ownFormat(day(1)), ownFormat(scaled(day(2), 0.5))]);
  expect(warnings).toEqual([expect.stringMatching(/price steps .* at 2026-03-04T14:30:00Z/)]);
});

test('a folder of symbols is grouped by content, by name, or by one file carrying on from another', async (context) => {
  const folder = folderOf(context, {
    'BA_5m.csv': ownFormat(day(0)),
    'BAC_2026-03-02.csv': ownFormat(scaled(day(0), 2)),
    'BAC_2026-03-03.csv': ownFormat(scaled(day(1), 2)),
    'export.csv': table(`symbol,${HEADER}`, day(1), (bar) => [
      'BA',
      new Date(bar.time).toISOString(),
      ...ohlcv(bar),
    ]),
    'msft/2026/bars-1.csv': ownFormat(scaled(day(0), 3)),
    'new.csv': ownFormat(scaled(day(1), 5)),
    'old.csv': ownFormat(scaled(day(0), 5)),
  });
  const sizes = async (options = {}) =>
    (await readHistories([folder], { calendar, ...options })).histories.map(
      ({ symbol, bars }) => `${symbol} ${bars.length}`,
    );
  expect(await sizes()).toEqual(['BA 156', 'BAC 156', 'MSFT 78', 'OLD 156']);
  expect(await sizes({ needed: ['MSFT', 'BAC'] })).toEqual(['BAC 156', 'MSFT 78']);
  expect((await readBars(folder, { calendar, symbol: 'bac' })).bars).toEqual(scaled(bars.slice(0, 156), 2));
  await expect(readBars(folder, { calendar })).rejects.toThrow(/several symbols: BA, BAC/);
});
