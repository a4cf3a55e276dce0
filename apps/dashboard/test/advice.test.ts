import { runBellwether, scratchFolder, SESSION_BARS, startServer } from '@bellwether/testing';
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
