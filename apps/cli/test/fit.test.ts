import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCalendar, formatTime } from '@bellwether/market';
import { lognormalBars, runBellwether, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';

const calendar = createCalendar('nyse');

function writeFolder(context) {
  const bars = scratchFolder(context);
  const other = scratchFolder(context);
  for (const [symbol, sessions] of [
    ['AAA', 36],
    ['BBB', 36],
    ['NEW', 3],
  ]) {
    const rows = lognormalBars({
      calendar,
      from: '2025-03-03',
      sessions,
      deviation: 0.002,
      seed: symbol.charCodeAt(0),
    }).map((bar) => Object.values({ ...bar, time: formatTime(bar.time) }).join());
    writeFileSync(join(bars, `${symbol}.csv`), ['time,open,high,low,close,volume', ...rows].join('\n'));
  }
  const events = join(other, 'events.csv');
  writeFileSync(events, 'symbol,kind,time,value\nAAA,earnings,2025-04-21 amc,\n');
  return { inputs: ['--bars', bars, '--events', events], file: join(other, 'mine.json') };
}

test('a file from fit prices a pooled backtest of puts on later dates', async (context) => {
  const { inputs, file } = writeFolder(context);
  const fit = await runBellwether(['fit', ...inputs, '--to', '2025-04-17']);
  const fitted = JSON.parse(fit.stdout);
  expect(fitted.fittedOn).toEqual({
    symbols: ['AAA', 'BBB'],
    from: '2025-03-03',
    to: '2025-04-17',
    sessions: 68,
  });
  expect(fit.stderr).toMatch(/No earnings date is known for BBB, NEW.*Left out NEW/s);

  // A report far larger than the shipped one, so that the file's effect is plain.
  const earnings = { ...fitted.events.earnings, move: 0.5 };
  writeFileSync(file, JSON.stringify({ ...fitted, events: { ...fitted.events, earnings } }));
  const terms =
    '--from 2025-04-21 --entry 15:30 --sessions 2 --right put --moneyness -1 --paths 200 --episodes 1 --json';
  const run = await runBellwether(['backtest', ...inputs, '--forecaster', file, ...terms.split(' ')]);
  const { symbol, trades } = JSON.parse(run.stdout);
  expect(symbol).toBe('AAA,BBB');
  expect(trades).toMatchObject([
    { right: 'put', events: ['earnings'] },
    { right: 'put', events: [] },
  ]);
  expect(trades[0].premium / trades[0].spot).toBeGreaterThan(0.1);
  expect(trades[1].strike).toBeLessThan(trades[1].spot);
  expect(run.stderr).toMatch(/warning: NEW: No trade fits/);
});
