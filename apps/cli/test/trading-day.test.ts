import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blackScholes } from '@bellwether/core-math';
import { createCalendar, formatTime } from '@bellwether/market';
import { lognormalBars, runBellwether, scratchFolder } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';

const barsOf = (seed) =>
  lognormalBars({
    calendar: createCalendar('nyse'),
    from: '2025-03-03',
    sessions: 4,
    deviation: 0.002,
    seed,
  });
const csvOf = (bars) => [
  'time,open,high,low,close,volume',
  ...bars.map((bar) => Object.values({ ...bar, time: formatTime(bar.time) }).join()),
];
const bars = barsOf(1);
const { close: spot } = bars[3 * 78 + 11];
const QUOTED = '2025-03-06T15:30:00Z';

// Every expiry is dear, since one alone would be taken for an event.
const chainRows = [14, 21, 28].flatMap((day) =>
  Array.from({ length: 21 }, (_, step) => Math.round(spot) - 10 + step).flatMap((strike) =>
    ['call', 'put'].map((right) => {
      const { price } = blackScholes({ right, strike, spot, years: (day - 6 + 4.5 / 24) / 365, vol: 0.6 });
      return `${QUOTED},XYZ,2025-03-${day},${strike},${right},${(price - 0.02).toFixed(2)},${(price + 0.02).toFixed(2)}`;
    }),
  ),
);

/** Runs a command in which each `@name` is a file. */
function runner(context) {
  const folder = scratchFolder(context);
  const files = {
    'XYZ.csv': csvOf(bars),
    'ABC.csv': csvOf(barsOf(2)),
    'chain.txt': ['time,symbol,expiry,strike,right,bid,ask', ...chainRows],
    'book.txt': ['symbol,quantity', `.XYZ250314C${Math.round(spot)},-10`, 'XYZ,200', 'ABC,-30', 'VTSAX,5'],
  };
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), lines.join('\n'));
  return (command) =>
    runBellwether(`${command} --paths 400`.split(' ').map((word) => word.replace(/^@/, `${folder}/`)));
}

describe.concurrent('a trading day', () => {
  test('scan lists what is dear while its quotes are fresh, and says why it lists nothing later', async (context) => {
    const run = runner(context);
    const scan = (flags) => run(`scan --bars @XYZ.csv --market-quotes @chain.txt ${flags}`);
    const [fresh, late, bad] = await Promise.all([
      scan(`--at ${QUOTED} --top 3`),
      scan('--at 2025-03-06T16:00:00Z --json'),
      scan('--fee -1'),
    ]);
    expect(fresh.stdout.match(/^sell +XYZ2503\d\d[CP]\d{8} /gm)).toHaveLength(3);
    expect(JSON.parse(late.stdout).candidates).toEqual([]);
    expect(late.stderr).toContain(`last seen at ${QUOTED}, cannot be traded now`);
    expect(bad.stderr).toContain('--fee');
  });

  test('price shows the market from its time on, and not before', async (context) => {
    const run = runner(context);
    const price = (flags) => run(`price --bars @XYZ.csv --market-quotes @chain.txt ${flags}`);
    const [table, early] = await Promise.all([
      price(`--at ${QUOTED}`),
      price('--at 2025-03-06T15:29:59Z --json'),
    ]);
    expect(table.stdout).toMatch(
      /may be our error[^]*Expires 2025-03-14.*\nMarket: forward [\d.]+, vol 60\.0%[^]*mkt bid[^]* dear /,
    );
    expect(Math.max(...table.stdout.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(120);
    expect(JSON.parse(early.stdout).quotes[0]).not.toHaveProperty('mark');
    expect(early.stderr).toMatch(/begin at 2025-03-06T15:30:00Z, after --at, so none is used/);
  });

  test('risk sums the value of several underlyings, and lists what it leaves out', async (context) => {
    const run = runner(context);
    const command = `risk --positions @book.txt --bars @XYZ.csv --bars @ABC.csv --market-quotes @chain.txt --at ${QUOTED}`;
    const [json, table] = await Promise.all([run(`${command} --json`), run(command)]);
    const { value, markValue, underlyings, leftOut } = JSON.parse(json.stdout);
    const [xyz, abc] = ['XYZ', 'ABC'].map((name) => underlyings.find(({ symbol }) => symbol === name));
    expect(abc).toMatchObject({ time: QUOTED, delta: -30, sharesToTrade: 30, hedgeRisk: 0, markValue: null });
    expect(value).toBeCloseTo(xyz.value + abc.value, 6);
    expect(markValue).toBeLessThan(value - 1000);
    expect(leftOut).toEqual([{ symbol: 'VTSAX', quantity: 5, reason: expect.stringMatching(/no bars/) }]);
    expect(table.stdout).toContain(`buy ${xyz.sharesToTrade} XYZ`);
    expect(table.stdout).toMatch(/Left out of every sum:\n +VTSAX/);
    expect(json.stderr).not.toMatch(/VTSAX|250314C/);
  });
});
