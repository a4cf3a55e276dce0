import { endOf, runBellwether, SESSION_BARS, tickAfter, writeBarFile } from '@bellwether/testing';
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

  await page.button('Copy CSV').click();
  await page.button('Copied').waitFor();
  const [{ expiry, strike, bid, price, ask }] = quotes;
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
    `${expiry},${strike},call,${bid},${price},${ask}`,
  );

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

test('a contract chosen late in the session gives no trade for this bar until that is known', async (t) => {
  const late = TUESDAY_CLOSE - 6;
  const server = await serverWith(t, 'DUSK', late - 1);
  const strike = Math.round(bars[late].close);
  const shares = async () => {
    const query = { expiries: '2025-01-08', strikes: strike, rights: 'call', exercise: 'american' };
    return Math.round(100_000 * (await server.quotes('DUSK', query)).quotes[0].delta);
  };
  const before = await shares();
  await server.post('DUSK', [bars[late - 1]]);
  const change = (await shares()) - before;

  const script = () => {
    window.said = new Set();
    const note = () =>
      window.said.add(
        document.querySelector('.hedge:has(output)')?.querySelector('output .note')?.textContent.trim(),
      );
    new MutationObserver(note).observe(document, { subtree: true, childList: true, characterData: true });
  };
  const page = await openPage(
    t,
    `${server.url}/?symbol=DUSK&expiry=2025-01-08&strike=${strike}&position=-1000`,
    { script },
  );
  await page.getByText('this bar').waitFor();
  const order = `${change > 0 ? 'buy' : 'sell'} ${Math.abs(change).toLocaleString('en-US')} this bar`;
  expect(await page.evaluate(() => [...window.said])).toEqual([undefined, order]);
});

test('a picked expiry gives way to the nearest when it passes, or when the symbol changes', async (t) => {
  const server = await serverWith(t, ['PASS', 'OTHER']);
  const page = await openPage(t, `${server.url}/?symbol=OTHER`);
  await page.getByRole('tab', { name: /Jan 10/ }).click();
  await page.getByLabel('Symbol').selectOption('PASS');
  await eventually(page.openExpiry).toContain('Jan 7');

  await page.button(new RegExp(`^${STRIKE} put`)).click();
  expect(page.query().expiry).toBe('2025-01-07');
  await server.post('PASS', bars.slice(MIDDAY, TUESDAY_CLOSE));
  await eventually(page.openExpiry).toContain('Jan 8');
  await eventually(page.query).toEqual({ symbol: 'PASS', right: 'put' });

  await page.goto(`${server.url}/?symbol=PASS&expiry=2024-12-20&expiries=2024-12-20`);
  await eventually(page.openExpiry).toContain('Jan 8');
});

test('a doubtful strike and a past date are refused, and a far one of each is brought into view', async (t) => {
  const server = await serverWith(t, 'FAR');
  const page = await openPage(t, `${server.url}/?symbol=FAR`, PHONE);
  const refusal = () => page.getByRole('alert').textContent();
  const inSight = (element, frame) =>
    element.evaluate((each, selector) => {
      const inner = each.getBoundingClientRect();
      const outer = each.closest(selector).getBoundingClientRect();
      return (
        ['top', 'left'].every((side) => inner[side] >= outer[side] - 1) &&
        ['bottom', 'right'].every((side) => inner[side] <= outer[side] + 1)
      );
    }, frame);

  await page.enter('New strike', '637,5');
  await eventually(refusal).toContain('Write 637.5 for one');
  await page.enter('New expiry', '2025-01-06');
  await eventually(refusal).toContain('Jan 6 has passed');
  await page.enter('New expiry', '2025-01-09');
  await eventually(refusal).toMatch(/2025-01-08.*2025-01-10/);
  expect(page.query()).toEqual({ symbol: 'FAR' });

  await page.enter('New strike', '1:9:1');
  await page.button(/^9 call/).waitFor();
  await page.enter('New strike', '637.5');
  await eventually(() => inSight(page.button(/^637.5 call/), '.ladder')).toBe(true);
  await page.button('Remove strike 637.5').click();
  await page.button(/^637.5 call/).waitFor({ state: 'detached' });

  await page.enter('New expiry', '2026-01-16');
  await eventually(page.openExpiry).toContain('Jan 16 2026');
  await eventually(() => inSight(page.getByRole('tab', { selected: true }), '[role=tablist]')).toBe(true);
});

test('a phone shows delta, explains a term at a touch, and confirms a tapped bid with Undo', async (t) => {
  const server = await serverWith(t, 'TAP');
  await postQuotes(server, 'TAP', NOON, '2025-01-08');
  const page = await openPage(t, `${server.url}/?symbol=TAP&strike=${STRIKE}`, PHONE);
  const headings = page.locator('.ladder').getByRole('columnheader');
  await eventually(() => headings.allTextContents()).toEqual([
    'Bid',
    'Ask',
    'Mark',
    'Fair',
    'Edge',
    'Delta',
    'Strike',
  ]);
  expect((await page.locator('.selected.delta').boundingBox()).width).toBeGreaterThan(35);

  await headings.getByText('Delta').tap();
  const tip = await page.getByRole('tooltip').boundingBox();
  expect(tip.x >= 0 && tip.x + tip.width <= 390).toBe(true);
  expect(await page.getByRole('tooltip').textContent()).toContain('as spot rises by 1');

  const bid = page.locator('.selected.bid');
  await bid.tap();
  const notice = page.getByLabel('Last change');
  expect(await notice.textContent()).toContain(`Added 1 sold to the book: TAP Jan 8 ${STRIKE} call`);
  expect(await page.getByRole('tooltip').count()).toBe(0);
  expect(await page.stored()).toMatchObject({
    heldAt: endOf(NOON),
    positions: [{ quantity: -1, entryPrice: numberIn(await bid.textContent()) }],
  });
  await notice.getByRole('button', { name: 'Undo' }).tap();
  expect(await page.held()).toEqual({});
  await expectAccessible(page);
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
