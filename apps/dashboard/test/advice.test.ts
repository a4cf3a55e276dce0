import { runBellwether, scratchFolder, startServer } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  bookOf,
  closeShared,
  DEAR,
  eventually,
  expectAccessible,
  MIDDAY,
  numberIn,
  openPage,
  PHONE,
  postQuotes,
  PUSH,
  round,
  serverWith,
  textsOf,
} from './support.js';

afterAll(closeShared);

const NOON = bars[MIDDAY - 1];

test("the ideas are the command's at the user's costs, and a row shows what it would do to the book", async (t) => {
  const server = await serverWith(t, ['AAA', 'RICH']);
  const page = await openPage(t, `${server.url}/?view=ideas`, { storage: bookOf({ RICH: 100 }) });
  await page.getByText('No ideas now').waitFor();
  await postQuotes(server, 'RICH', NOON, ...DEAR);
  await page.enter('Fee, a contract', '1.1');
  await page.enter('Stock cost, bp', '0.5');

  const { stdout } = await runBellwether([
    'scan',
    '--url',
    server.url,
    '--fee',
    '1.1',
    '--cost',
    '0.5',
    '--json',
  ]);
  const { candidates } = JSON.parse(stdout);
  expect(candidates.length).toBeGreaterThan(1);
  const rows = page.panel('Worth trading now').locator('tbody tr');
  const figures = async () => (await textsOf(rows)).map((row) => row.slice(1, -1).map(numberIn));
  await eventually(figures).toEqual(
    candidates.map((each) =>
      [each.tradePrice, each.fair, each.costs, each.profit, each.hedgeRisk, each.profitOverRisk].map(
        (value) => round(value),
      ),
    ),
  );

  const { strike, right, side } = candidates[1];
  expect(side).toBe('sell');
  await rows.nth(1).getByRole('link').press('Enter');
  await page.getByRole('heading', { name: `RICH Jan 17 ${strike} ${right}` }).waitFor();
  const query = { expiries: '2025-01-17', strikes: strike, rights: right, exercise: 'american' };
  const [{ fair }] = (await server.quotes('RICH', query)).quotes;
  const deltas = async () =>
    (await textsOf(page.getByRole('row', { name: 'RICH delta' })))[0].slice(1).map(numberIn);
  await eventually(deltas).toEqual([100, round(100 - 100 * fair.delta, 0)]);
  expect(await page.held()).toEqual({ RICH: 100 });
  await expectAccessible(page);
  await page.setViewportSize(PHONE.viewport);
  await expectAccessible(page);

  await page.button('Add to book').click();
  expect(Object.values(await page.held())).toEqual([100, -1]);
  await server.post('RICH', bars.slice(MIDDAY, MIDDAY + 24));
  await page.getByText('No ideas now').waitFor();
  expect(page.complaints).toEqual([]);
});

test('with no record, the page says how to turn recording on', async (t) => {
  const server = await serverWith(t, 'AAA');
  const page = await openPage(t, `${server.url}/?view=record`);
  await page.getByText('keeps no record').waitFor();
  expect(await page.locator('main code').textContent()).toContain('--record');
});

test("a short record gives the command's score, and says that it is too little to judge", async (t) => {
  const server = await startServer(t, [...PUSH, '--record', '--data-dir', scratchFolder(t)]);
  await server.post('XYZ', bars.slice(0, MIDDAY));
  const page = await openPage(t, `${server.url}/?view=record`);
  await page.getByText('no recorded contract has expired yet').waitFor();

  // A snapshot is recorded with the chain of the bar in which it was seen.
  await postQuotes(server, 'XYZ', bars[MIDDAY], '2025-01-08');
  await server.post('XYZ', [bars[MIDDAY]]);
  await page.reaches(bars[MIDDAY]);
  await server.quotes('XYZ');
  await server.post('XYZ', bars.slice(MIDDAY + 1));
  await page.getByText(/Too little to judge: \d+ trades? on 1 day/).waitFor();
  const { stdout } = await runBellwether(['score', '--url', server.url, '--json']);
  const { strategies } = JSON.parse(stdout).summary;
  const errors = page.panel('Our error beside the market');
  const shown = (await errors.locator('.score').allTextContents()).map(numberIn);
  expect(shown.slice(0, 2)).toEqual(
    [strategies.fair, strategies.model].map(({ overMarket }) => round(overMarket.rmsRatio)),
  );
  expect(await errors.locator('.why').textContent()).toContain('Too little to judge');
  await expectAccessible(page);
  await page.setViewportSize(PHONE.viewport);
  await expectAccessible(page);
});

test('a long record concludes only what its intervals allow', async (t) => {
  // An invented score: a real one that is long enough takes minutes to make.
  const around = (value, reach) => [value - reach, value + reach];
  const ratios = (ratio) => ({
    rmsRatio: ratio,
    rmsRatioInterval: around(ratio, 0.03),
    hedgeRatio: 1,
    hedgeRatioInterval: [1, 1],
  });
  const strategy = (ratio) => ({
    ...{
      meanError: 0,
      rmsError: 1,
      premiumOverCost: 1,
      premiumOverCostInterval: [1, 1],
      expectedShortfall: 1,
      turnover: 1,
    },
    ...ratios(0.5),
    overMarket: ratios(ratio),
  });
  const slope = (value) => ({
    slope: value,
    slopeInterval: around(value, 0.3),
    meanStated: -0.05,
    meanRealised: -0.04,
  });
  const earned = (value) => ({
    trades: 200,
    days: 20,
    stated: 0.1,
    earned: value,
    earnedInterval: around(value, 0.07),
  });
  const summary = {
    ...{ trades: 1200, days: 20, withinOneRisk: 0.7, withinTwoRisks: 0.9 },
    strategies: {
      market: strategy(1),
      marketLessPremium: strategy(0.96),
      model: strategy(1.06),
      fair: strategy(0.94),
    },
    edge: { fair: slope(0.6), model: slope(0.2) },
    earned: { scan: earned(0.05), sellingEverything: earned(0.03) },
  };
  const server = await serverWith(t, 'AAA');
  const page = await openPage(t, `${server.url}/?view=book`, PHONE);
  await page.route('**/v1/score*', (route) =>
    route.fulfill({ json: { symbol: 'AAA', summary, diagnostics: [] } }),
  );
  await page.show('Record');
  await page.getByText('1,200 trades on 20 days.').waitFor();
  expect(await page.locator('.why').allTextContents()).toEqual([
    'Part of the stated edge has come true, but less than was stated.',
    'Our error has been smaller than that of the market.',
    'The record cannot yet show that the ideas make money after costs.',
  ]);
  expect(await page.locator('.score').allTextContents()).toEqual([
    '60%',
    '20%',
    '0.94',
    '1.06',
    '0.96',
    '5%',
    '3%',
  ]);
  await expectAccessible(page);
});
