import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blackScholes } from '@bellwether/core-math';
import { BAR_MS, createCalendar, formatTime } from '@bellwether/market';
import { lognormalBars, runBellwether, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';

const bars = lognormalBars({
  calendar: createCalendar('nyse'),
  from: '2025-03-03',
  sessions: 4,
  deviation: 0.002,
});

/** Quotes at 1.3 times the true volatility, in the last hours of the last session. */
function writeInputs(context) {
  const folder = scratchFolder(context);
  const quotes = [24, 12].flatMap((left) => {
    const { time, close: spot } = bars.at(-left - 1);
    return Array.from({ length: 21 }, (_, step) => Math.round(spot) + (step - 10) / 4).flatMap((strike) =>
      ['call', 'put'].flatMap((right) => {
        const { price } = blackScholes({ right, spot, strike, years: left, vol: 1.3 * 0.002 });
        const sides = [price - 0.005, price + 0.005].map((side) => side.toFixed(3));
        return price > 0.02
          ? ['XYZ', formatTime(time + BAR_MS), '2025-03-06', strike, right, ...sides].join()
          : [];
      }),
    );
  });
  const rows = bars.map((bar) => Object.values({ ...bar, time: formatTime(bar.time) }).join());
  const path = (name) => join(folder, name);
  writeFileSync(path('XYZ.csv'), ['time,open,high,low,close,volume', ...rows].join('\n'));
  writeFileSync(path('quotes.csv'), ['symbol,time,expiry,strike,right,bid,ask', ...quotes].join('\n'));
  return { path, inputs: ['--bars', path('XYZ.csv'), '--market-quotes', path('quotes.csv')] };
}

test('weights from fit load into a backtest on quotes', { tags: 'slow' }, async (context) => {
  const { path, inputs } = writeInputs(context);
  const fit = await runBellwether(['fit', ...inputs]);
  const fitted = JSON.parse(fit.stdout);
  expect([fitted.version, Object.keys(fitted.fair)]).toEqual([2, ['premium', 'model', 'hedge']]);
  expect(fit.stderr).toMatch(/Only the fair view's weights are fitted.*rest on 1 day/s);

  // With no weights, the fair view is the market's.
  writeFileSync(path('mine.json'), JSON.stringify({ ...fitted, fair: { premium: 0, model: 0, hedge: 0 } }));
  const flags = [
    '--forecaster',
    path('mine.json'),
    '--paths',
    '200',
    '--json',
    '--report',
    path('report.html'),
  ];
  const { summary, trades } = JSON.parse((await runBellwether(['backtest', ...inputs, ...flags])).stdout);
  expect([summary.trades, summary.earned.sellingEverything.trades]).toEqual([6, 6]);
  for (const { outcomes } of trades) expect(outcomes.fair.premium).toBeCloseTo(outcomes.market.premium, 2);
  expect(readFileSync(path('report.html'), 'utf8')).toContain('Backtest of XYZ against the market');
});
