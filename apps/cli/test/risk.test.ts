import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCalendar, formatTime } from '@bellwether/market';
import { lognormalBars, runBellwether, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';

const calendar = createCalendar('nyse');

function barFile(seed) {
  const bars = lognormalBars({ calendar, from: '2025-03-03', sessions: 7, deviation: 0.001, seed });
  return [
    'time,open,high,low,close,volume',
    ...bars.map((bar) => Object.values({ ...bar, time: formatTime(bar.time) }).join()),
  ];
}

/** Runs `risk` on a folder of bars. Each `@name` is a file. */
function runner(context) {
  const folder = scratchFolder(context);
  mkdirSync(join(folder, 'bars'));
  const files = {
    'bars/XYZ.csv': barFile(1),
    'bars/ABC.csv': barFile(2),
    'bars/SPY.csv': barFile(3),
    'bars/JUNK.csv': ['no bars, and so never read'],
    'book.csv': [
      'symbol,quantity,entryPrice',
      'XYZ250311P00120000,-20,19',
      'XYZ250314C00100000,-5,',
      'ABC,-30,',
    ],
    'events.csv': ['symbol,kind,time,value', 'XYZ,dividend,2025-03-13,600'],
  };
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), lines.join('\n'));
  const command = 'risk --positions @book.csv --bars @bars --paths 200 --episodes 1';
  return (flags) =>
    runBellwether(`${command} ${flags}`.split(' ').map((word) => word.replace(/^@/, `${folder}/`)));
}

test(
  'the text opens with the whole book, and stderr names no position',
  { tags: ['slow'] },
  async (context) => {
    const { stdout, stderr } = await runner(context)(
      '--cost 2 --since 2025-03-10 --shock spot=-0.03,vol=0.5 --shock days=1',
    );
    const [summary, abc, xyz] = stdout.split(/\n\n(?=[A-Z]{3} {2}\d)/);
    expect(summary).toMatch(
      /^The book at 2025-03-11T20:00:00Z[^]*buy 30 ABC[^]*sell \d{4} XYZ[^]*Warnings\n {2}- XYZ250311P00120000 expired[^]*\nProfit +since[^]*Open profit[^]*Day risk[^]*If SPY moves +-3% +0%\n/,
    );
    expect(stdout.split('\n').filter(({ length }) => length > 120)).toEqual([]);
    expect(summary.split('\n').length).toBeLessThan(32);
    expect([abc, xyz].map((block) => block.includes('vol \\ spot'))).toEqual([false, true]);
    expect(stderr).toContain('settled, on 1 position');
    expect(stderr).not.toMatch(/XYZ\d/);
  },
);

test(
  "one symbol's bad event, or bars that end before an expiry, are named",
  { tags: ['slow'] },
  async (context) => {
    const run = runner(context);
    const bad = JSON.parse((await run('--events @events.csv --json')).stdout);
    expect(bad.underlyings).toMatchObject([{ symbol: 'ABC' }]);
    expect(bad.diagnostics[0]).toMatchObject({ code: 'underlying-left-out', symbol: 'XYZ' });
    const late = JSON.parse((await run('--at 2025-03-17T10:00 --json')).stdout);
    expect(late.diagnostics).toContainEqual(
      expect.objectContaining({ code: 'settlement-unsure', symbol: 'XYZ250314C00100000' }),
    );
  },
);

test.for([
  ['--shock spot=-3%', /Give a number/],
  ['--shock price=1', /spot=-0.03,vol=0.5,days=1/],
  ['--cost -1', /--cost/],
  ['--view fair', /needs the market's quotes/],
  ['--since 2025-03-11 --at 2025-03-11T12:00', /after --at/],
  ['--held-at noon', /not a date/],
])('%s is refused', { tags: ['slow'] }, async ([flags, message], context) => {
  expect(await runner(context)(flags)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
