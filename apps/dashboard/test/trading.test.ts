import { endOf, SMALL_MODEL, startServer } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  closeBrowser,
  eventually,
  expectLadderToEqualApi,
  MIDDAY,
  numberIn,
  openPage,
  round,
} from './support.js';

afterAll(closeBrowser);

const PUSH = ['--feed', 'push', ...SMALL_MODEL];

async function post(server, path, body) {
  expect(await server.send(path, body)).toMatchObject({ status: 202 });
}

const drop = (page, text) =>
  page.evaluate((content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], 'export.csv'));
    document.querySelector('.ladder').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, text);

test('a dropped export is hedged, the hedge moves with a tick, and the book outlives a reload', async (t) => {
  const server = await startServer(t, PUSH);
  await server.post('XYZ', bars.slice(0, MIDDAY));
  const page = await openPage(t, server.url, { permissions: ['clipboard-read', 'clipboard-write'] });
  await page.reaches(bars[MIDDAY - 1]);
  const panel = page.getByRole('region', { name: 'Positions' });
  const { close } = bars[MIDDAY - 1];
  const strike = Math.round(close);
  const markup = '<img src=x onerror=alert(1)>';
  const formula = '=HYPERLINK(1)';

  const order = () => page.getByLabel('Shares to trade').textContent();
  /** From the chain's delta, so not by way of the topic that the panel reads. */
  const expectedOrder = async (calls, shares) => {
    const query = {
      expiries: '2025-01-08',
      strikes: strike,
      rights: 'call',
      exercise: 'american',
      ticks: 'true',
    };
    const [{ delta }] = (await server.quotes('XYZ', query)).quotes;
    return `buy ${Math.round(-100 * calls * delta - shares)} shares`;
  };

  await drop(
    page,
    [
      '"Positions for account Individual ...123 as of 12:00 PM ET, 01/07/2025"',
      '',
      '"Symbol","Qty (Quantity)","Security Type"',
      `"XYZ 01/08/2025 ${strike}.00 C","-10","Option"`,
      '"XYZ","100","Equity"',
      '"ELSE","7","Equity"',
      `"${markup}","1","Equity"`,
      `"${formula}","2","Equity"`,
    ].join('\r\n'),
  );
  const before = await expectedOrder(-10, 100);
  await eventually(order).toBe(before);
  await panel
    .getByRole('img', { name: /^Profit against spot/ })
    .locator('canvas')
    .waitFor();
  expect(await panel.locator('.left-out strong').allTextContents()).toEqual(
    ['ELSE', markup, formula].map((symbol) => `Left out: ${symbol}`),
  );
  expect(await page.locator('img[src=x]').count()).toBe(0);

  const time = new Date(Date.parse(endOf(bars[MIDDAY - 1])) + 60_000).toISOString();
  const price = round(close * 1.002);
  await post(server, '/v1/ticks', { symbol: 'XYZ', ticks: [{ time, price }] });
  await eventually(async () => numberIn(await page.locator('.spot strong').textContent())).toBe(price);
  const after = await expectedOrder(-10, 100);
  expect(after).not.toBe(before);
  await eventually(order).toBe(after);
  await expectLadderToEqualApi(page, server, '2025-01-07');

  // A click on the chain joins the export's row, though the two spell the contract differently.
  await page.goto(`${server.url}/?expiry=2025-01-08&strike=${strike}`);
  await eventually(order).toBe(after);
  await page.locator('.selected.bid').click();
  await eventually(order).toBe(await expectedOrder(-11, 100));
  expect(await panel.getByLabel(`Quantity of Jan 8 ${strike} call`).inputValue()).toBe('-11');
  await panel.getByLabel('Quantity of XYZ shares').fill('40');
  await page.keyboard.press('Enter');
  await eventually(order).toBe(await expectedOrder(-11, 40));

  await panel.getByRole('button', { name: 'Copy CSV' }).click();
  await panel.getByRole('button', { name: 'Copied' }).waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(`\n'${formula},2,`);

  await panel.getByRole('button', { name: 'Clear' }).click();
  await page.keyboard.press('ControlOrMeta+V');
  await eventually(order).toBe(await expectedOrder(-11, 40));
  expect(page.complaints).toEqual([]);

  await drop(page, 'Dear diary,\nnothing today.');
  expect(await panel.getByRole('alert').textContent()).toMatch(/quantity/i);
  await panel.getByRole('button', { name: `Remove Jan 8 ${strike} call` }).click();
  await eventually(order).toBe('sell 40 shares');
  await panel.getByRole('button', { name: 'Undo' }).click();
  await eventually(order).toBe(await expectedOrder(-11, 40));
});

test('the chain shows a bad print, a dividend, the calls to exercise for it, and the market', async (t) => {
  const server = await startServer(t, PUSH);
  const misprinted = bars.map((bar, i) => (i === MIDDAY ? { ...bar, high: 1.5 * bar.high } : bar));
  await server.post('XYZ', misprinted);
  await post(server, '/v1/events', {
    events: [{ symbol: 'XYZ', kind: 'dividend', time: '2025-01-08', value: 0.5 }],
  });
  const page = await openPage(t, server.url);
  const events = page.getByLabel('Events before this expiry');
  expect(await events.textContent()).toBe('Dividend 0.5, ex Jan 8');
  const { warnings } = await server.quotes('XYZ', { exercise: 'american' });
  expect(warnings.join()).toMatch(/left out/i);
  expect(await page.getByLabel('Warnings').getByRole('listitem').allTextContents()).toEqual(warnings);

  const named = (remark) =>
    page
      .getByRole('button', { name: remark })
      .evaluateAll((all) => all.map((each) => each.ariaLabel.split(',')[0]));
  const names = (quotes) => quotes.map(({ strike, right }) => `${strike} ${right}`);
  expect(await page.getByLabel('Exercise style').inputValue()).toBe('american');
  const american = await expectLadderToEqualApi(page, server, '2025-01-08');
  const due = american.filter((quote) => quote.earlyExercise.now);
  expect(due.length).toBeGreaterThan(0);
  expect(await named('exercise now')).toEqual(names(due));

  await page.getByLabel('Exercise style').selectOption('european');
  await eventually(() => page.query().exercise).toBe('european');
  await page.locator('.ladder').waitFor();
  await expectLadderToEqualApi(page, server, '2025-01-08', { exercise: 'european' });
  expect(await named('exercise now')).toEqual([]);

  // A market that charges for a further day, as of ten minutes ago.
  await page.getByLabel('Exercise style').selectOption('american');
  const strikes = american.map(({ strike }) => strike).join();
  const later = await server.quotes('XYZ', { expiries: '2025-01-10', strikes, exercise: 'american' });
  const quotes = later.quotes.map(({ strike, right, price }) => ({
    expiry: '2025-01-08',
    strike,
    right,
    bid: round(price - 0.01),
    ask: round(price + 0.01),
  }));
  await post(server, '/v1/market-quotes', { symbol: 'XYZ', time: endOf(bars.at(-3)), quotes });
  await page.getByRole('img', { name: /Ours, Jan 8; Market/ }).waitFor();
  await page.getByText('may be our error').waitFor();
  expect(await page.locator('.sides small').first().textContent()).toBe('10m ago');
  const marked = await expectLadderToEqualApi(page, server, '2025-01-08');
  const outside = names(marked.filter(({ market, ask }) => market?.bid > ask));
  const dear = await named('dear in the market');
  expect(dear.length).toBeGreaterThan(2);
  expect(outside).toEqual(expect.arrayContaining(dear));

  const [{ model, market }] = (await server.quotes('XYZ', { exercise: 'american' })).comparisons;
  const [vols] = await page.locator('.comparisons .open td').allTextContents();
  expect(vols.split(' ').map(numberIn)).toEqual(
    [model, market].map((side) => round(100 * side.impliedVol, 1)),
  );
  expect(page.complaints).toEqual([]);
});
