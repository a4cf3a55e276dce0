import { endOf } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  closeShared,
  eventually,
  expectAccessible,
  MIDDAY,
  numberIn,
  openPage,
  PHONE,
  postQuotes,
  serverWith,
  STRIKE,
  TUESDAY_CLOSE,
} from './support.js';

afterAll(closeShared);

const NOON = bars[MIDDAY - 1];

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
