import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { demoBars } from '@bellwether/feed';
import { createCalendar, formatTime } from '@bellwether/market';
import { runBellwether, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';

const calendar = createCalendar('nyse');
const source = demoBars({ symbol: 'XYZ', calendar, from: calendar.sessionOn('2026-03-09').open });
const bars = Array.from({ length: 78 }, () => source.next().value);
const rows = bars.map(({ time, open, high, low, close, volume }) => [
  formatTime(time),
  open,
  high,
  low,
  close,
  volume,
]);
const stdin = ['time,open,high,low,close,volume', ...rows].join('\n');
const args =
  `replicate --bars - --symbol XYZ --from 2026-03-09 --to 2026-03-09 --strike ${bars[0].close}`.split(' ');

test('trains with TensorFlow.js, prints one JSON value and writes the report', async (context) => {
  const report = join(scratchFolder(context), 'report.html');
  const { code, stdout } = await runBellwether([...args, '--seeds', '2', '--json', '--report', report], {
    stdin,
  });
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    price: expect.any(Number),
    pricePooled: expect.any(Number),
    trainer: { name: 'tensorflow', backend: expect.stringMatching(/^(native|wasm)$/) },
  });
  expect(readFileSync(report, 'utf8')).toContain('<h1>XYZ');
});

test('a report that cannot be written still leaves the results', async (context) => {
  const report = join(scratchFolder(context), 'missing', 'report.html');
  const flags = ['--seeds', '1', '--trainer', 'gauss-newton', '--report', report];
  const { code, stdout, stderr } = await runBellwether([...args, ...flags], { stdin });
  expect(code).toBe(2);
  expect(stdout).toContain('pooled (as printed)');
  expect(stderr).toContain('--report: cannot write');
});
