import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blackScholes } from '@bellwether/core-math';
import { createCalendar, formatTime } from '@bellwether/market';
import { equalSteps, lognormalBars, lognormalPaths, runBellwether, scratchFolder } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';

const bars = lognormalBars({
  calendar: createCalendar('nyse'),
  from: '2025-03-03',
  sessions: 5,
  deviation: 0.002,
});
const csvOf = (some) =>
  [
    'time,open,high,low,close,volume',
    ...some.map((bar) => Object.values({ ...bar, time: formatTime(bar.time) }).join()),
  ].join('\n');
const words = (text) => text.split(' ');
const onBars = (command, flags, some = bars) =>
  runBellwether([command, ...words(`--bars - --symbol XYZ --paths 400 ${flags}`)], { stdin: csvOf(some) });
const jsonOf = async (run) => JSON.parse((await run).stdout);

async function expectRefusal(run, cause) {
  const { code, stdout, stderr } = await run;
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/\n\s+at /);
}

describe.concurrent('price', () => {
  test('prints every field in order, and the bars after --at change nothing', async () => {
    const flags = '--expiry 2025-03-07,2025-03-06 --strike 101,99 --json';
    const chain = await jsonOf(onBars('price', `${flags} --at 2025-03-06T10:30`));
    expect(await jsonOf(onBars('price', flags, bars.slice(0, 3 * 78 + 12)))).toEqual(chain);
    expect(chain).toMatchObject({
      symbol: 'XYZ',
      time: '2025-03-06T15:30:00Z',
      spot: bars[3 * 78 + 11].close,
      status: 'live',
    });
    expect(chain.quotes.map(({ expiry, strike, right }) => `${expiry[9]} ${strike} ${right[0]}`).join()).toBe(
      '6 99 c,6 99 p,6 101 c,6 101 p,7 99 c,7 99 p,7 101 c,7 101 p',
    );
    expect(Object.keys(chain.quotes[0])).toEqual(
      words(
        'expiry strike right exercise price standardError hedgeRisk bid ask delta deltaError gamma theta vega impliedVol blackScholes',
      ),
    );
  });

  test('prints a table for an OCC symbol, and warns on stderr', async () => {
    const { stdout, stderr } = await onBars('price', '--contract O:ABC250314P00099500');
    expect(stdout).toMatch(
      /^XYZ .* closed\n\nExpires 2025-03-14T20:00:00Z\nstrike +right +bid.*\n +99.5 +put .*\n$/,
    );
    expect(stderr).toMatch(/History is thin: 5[^]*ABC contracts are priced on the bars of XYZ/);
  });

  test.each([
    ['--rate 5', /--rate.*0\.05/],
    ['--strike 1:1000000000:0.01', /limit/],
    ['--expiry 2025-01-09', /2025-01-08 and 2025-01-10/],
    ['--at 2025-03-03T12:00', /one complete session.*later --at/],
    ['--right straddle', /call, put/],
  ])('refuses %s', (flags, cause) => expectRefusal(onBars('price', flags), cause));
});

describe.concurrent('price-paths', () => {
  const { count, years, prices } = lognormalPaths({ count: 2000, years: equalSteps(20, 0.25), vol: 0.3 });
  const rows = Array.from({ length: count }, (_, path) =>
    Array.from(years, (_, step) => prices[step * count + path]).join(),
  );
  const onPaths = (lines, flags = '') =>
    runBellwether(words(`price-paths - --years 0.25 --strike 100${flags}`), { stdin: lines.join('\r\n') });

  test('prices the paths given', async () => {
    const { spot, quotes } = await jsonOf(onPaths(rows, ' --rate 0.05 --right put --json'));
    const truth = blackScholes({ right: 'put', spot, strike: 100, years: 0.25, vol: 0.3, rate: 0.05 });
    expect(Object.keys(quotes[0])).toEqual(
      words('strike right exercise price standardError delta deltaError hedgeRisk'),
    );
    expect(Math.abs(quotes[0].price / truth.price - 1)).toBeLessThan(0.02);
  });

  test('prices American puts, and says so once if no rate lets them be exercised', async () => {
    const flags = ' --right put --exercise american --json';
    const [{ quotes }, noRate] = await Promise.all([
      jsonOf(onPaths(rows, `${flags} --rate 0.05`)),
      onPaths(rows, flags),
    ]);
    // Black-Scholes on a lattice gives 0.10.
    expect(quotes[0].earlyExercise).toEqual({ premium: expect.closeTo(0.1, 1), now: false });
    expect(noRate.stderr.match(/--rate/g)).toHaveLength(1);
  });

  test.each([
    [['t0,t1', ...rows], /Line 1, column 1: "t0".*no header/],
    [[rows[0], '100,101'], /Line 2 has 2 prices and the first path has 21/],
    [[rows[0], `#N/A,${rows[1]}`], /Line 2, column 1: "#N\/A"/],
    [['100,101', '99,101'], /Line 2 starts at 99/],
    [rows.slice(0, 5), /at least 50 paths/],
  ])('refuses bad paths, case %#', (lines, cause) => expectRefusal(onPaths(lines), cause));
});

test('backtest, across threads, sells at the price that `price --at` gives and draws its report', async (context) => {
  const report = join(scratchFolder(context), 'report.html');
  const { summary, trades } = await jsonOf(
    onBars('backtest', `--sessions 1 --entry 14:00 --from 2025-03-05 --json --report ${report}`),
  );
  const { time, expiry, strike, premium, hedges } = trades[2];
  const { quotes } = await jsonOf(
    onBars('price', `--at ${time} --expiry ${expiry} --strike ${strike} --json`),
  );
  expect([premium, hedges.length, summary.trades]).toEqual([quotes[0].price, 24, 3]);
  expect(readFileSync(report, 'utf8')).toContain(`<td>${summary.strategies.model.rmsError.toFixed(3)}</td>`);
});
