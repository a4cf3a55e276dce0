import { runBellwether, SESSION_BARS, tickAfter, writeBarFile } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  CLIPBOARD,
  closeShared,
  DEAR,
  eventually,
  expectAccessible,
  expectLadder,
  factsIn,
  ladderOf,
  MIDDAY,
  modelColumns,
  numberIn,
  openPage,
  PHONE,
  post,
  postQuotes,
  quotesFor,
  round,
  serverWith,
  STRIKE,
  TUESDAY_CLOSE,
} from './support.js';

afterAll(closeShared);

const NOON = bars[MIDDAY - 1];

test("with no market quotes the ladder is the command's, and follows a tick", async (t) => {
  const server = await serverWith(t, 'PLAIN');
  const page = await openPage(t, `${server.url}/?symbol=PLAIN`, CLIPBOARD);
  await page.reaches(NOON);
  const { stdout } = await runBellwether([
    ...['price', '--symbol', 'PLAIN', '--bars', writeBarFile(t, bars.slice(0, MIDDAY))],
    ...['--exercise', 'american', '--paths', '100', '--episodes', '1', '--json'],
  ]);
  const quotes = JSON.parse(stdout).quotes.filter(({ expiry }) => expiry.startsWith('2025-01-07'));
  await expectLadder(page, quotes, modelColumns);

  const [{ expiry, strike, bid, price, ask }] = quotes;
  expect(await page.copyCsv()).toContain(`${expiry},${strike},call,${bid},${price},${ask}`);

  const spot = round(NOON.close * 1.002);
  await post(server, '/v1/ticks', tickAfter('PLAIN', NOON, 60_000, spot));
  await eventually(async () => numberIn(await page.locator('.spot strong').textContent())).toBe(spot);
  await expectLadder(page, await quotesFor(page, server, 'PLAIN', '2025-01-07'), modelColumns);
  expect(page.complaints).toEqual([]);
});

test('market quotes that come after the page opened give the listed chain, which adds up and says why', async (t) => {
  const server = await serverWith(t, 'LATE');
  const page = await openPage(t, `${server.url}/?symbol=LATE`);
  await eventually(page.openExpiry).toContain('Jan 7');
  await postQuotes(server, 'LATE', NOON, ...DEAR);
  await eventually(page.openExpiry).toContain('Jan 17');
  expect(await page.getByRole('tab').count()).toBe(1);

  const quotes = await quotesFor(page, server, 'LATE', DEAR[0]);
  await expectLadder(page, quotes, ({ market, mark, fair }) =>
    [market.bid, market.ask, mark, fair.price, round(fair.price) - round(mark), fair.delta].map((value) =>
      round(value),
    ),
  );
  const dear = quotes.filter(({ verdict }) => verdict === 'dear');
  expect(dear.length).toBeGreaterThan(0);
  expect(await page.button(/dear in the market/).count()).toBe(dear.length);

  await page.button(new RegExp(`^${STRIKE} put`)).click();
  await page.getByRole('heading', { name: `LATE Jan 17 ${STRIKE} put` }).waitFor();
  const { Mark, Edge, Fair } = await factsIn(page.panel('Selected contract'));
  expect(Mark + Edge).toBeCloseTo(Fair, 9);
  expect(await page.locator('.why').textContent()).toMatch(`Fair is ${(-Edge).toFixed(2)} below the mark, `);
  await expectAccessible(page);

  await page.button('Greeks').click();
  await expectLadder(page, quotes, ({ fair: { price, delta, gamma, theta, vega } }) => [
    round(price),
    round(delta),
    Number(gamma.toPrecision(3)),
    round(theta),
    round(vega, 3),
  ]);
  await page.getByLabel('Columns').getByText('Model').click();
  await expectLadder(page, quotes, (quote) => modelColumns(quote).with(3, round(quote.edge)));
  expect(page.complaints).toEqual([]);
});

test("yesterday's quotes look old, and carry no advice", async (t) => {
  const server = await serverWith(t, 'OLD', SESSION_BARS);
  await postQuotes(server, 'OLD', bars[SESSION_BARS - 1], ...DEAR);
  await server.post('OLD', bars.slice(SESSION_BARS, MIDDAY));
  const page = await openPage(t, `${server.url}/?symbol=OLD`);
  await page.reaches(NOON);
  expect(await page.locator('.quote-age').textContent()).toMatch(/20h 0m ago\. They carry no advice/);
  expect(await page.locator('.why').textContent()).toContain('carry no advice');
  expect(await page.locator('.cheap, .dear').count()).toBe(0);
  const struck = await page
    .locator('td.quoted')
    .evaluateAll((all) => all.map((cell) => getComputedStyle(cell).textDecorationLine));
  expect(new Set(struck)).toEqual(new Set(['line-through']));
});

test("gamma keeps three digits at bitcoin's price", async (t) => {
  const server = await serverWith(t, []);
  const scaled = bars.slice(0, MIDDAY).map((bar) => ({
    ...bar,
    ...Object.fromEntries(['open', 'high', 'low', 'close'].map((name) => [name, 1000 * bar[name]])),
  }));
  await server.post('BIG', scaled);
  const page = await openPage(t, `${server.url}/?symbol=BIG&expiry=2025-01-10&columns=greeks`, PHONE);
  await page.locator('.selected.gamma').waitFor();
  const quotes = await quotesFor(page, server, 'BIG', '2025-01-10', { rights: 'call' });
  const gammas = quotes.map(({ gamma }) => Number(gamma.toPrecision(3)));
  expect(Math.max(...gammas)).toBeLessThan(0.001);
  expect((await ladderOf(page)).map(({ call }) => call[2])).toEqual(gammas);
  expect(gammas).toContain((await factsIn(page.panel('Selected contract'))).Gamma);
});

test('the chain shows a bad print, a dividend, and the calls to exercise for it', async (t) => {
  const server = await serverWith(t, []);
  await server.post(
    'DIV',
    bars.slice(0, TUESDAY_CLOSE).map((bar, i) => (i === MIDDAY ? { ...bar, high: 1.5 * bar.high } : bar)),
  );
  await post(server, '/v1/events', {
    events: [{ symbol: 'DIV', kind: 'dividend', time: '2025-01-08', value: 0.5 }],
  });
  const page = await openPage(t, `${server.url}/?symbol=DIV`);
  expect(await page.getByLabel('Events before this expiry').textContent()).toBe('Dividend 0.5, ex Jan 8');
  const { warnings } = await server.quotes('DIV', { exercise: 'american' });
  expect(warnings.join()).toMatch(/left out/i);
  expect(await page.getByLabel('Warnings').locator('.warning').allTextContents()).toEqual(warnings);

  const due = (await quotesFor(page, server, 'DIV', '2025-01-08')).filter((quote) => quote.earlyExercise.now);
  expect(due.length).toBeGreaterThan(0);
  expect(await page.button(/exercise now/).count()).toBe(due.length);

  await page.getByLabel('Exercise style').selectOption('european');
  await page.locator('.ladder').waitFor();
  await expectLadder(
    page,
    await quotesFor(page, server, 'DIV', '2025-01-08', { exercise: 'european' }),
    modelColumns,
  );
  expect(await page.button(/exercise now/).count()).toBe(0);
});
