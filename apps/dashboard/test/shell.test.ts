import { endOf, scratchFolder, SMALL_MODEL, startServer, writeBarFile } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  bookOf,
  closeShared,
  eventually,
  expectAccessible,
  expectLadder,
  MIDDAY,
  modelColumns,
  openPage,
  PHONE,
  PUSH,
  quotesFor,
  serverWith,
  STRIKE,
  TUESDAY_CLOSE,
} from './support.js';

afterAll(closeShared);

test('a client that joins at midday sees the day so far, and follows the API through a restart to the close', async (t) => {
  const args = [...PUSH, '--data-dir', scratchFolder(t)];
  const server = await startServer(t, args);
  await server.post('XYZ', bars.slice(0, MIDDAY));
  const page = await openPage(t, server.url);
  await page.reaches(bars[MIDDAY - 1]);
  await eventually(page.condition).toBe('Live');
  expect(await page.locator('header time').textContent()).toContain('Jan 7, 2025, 12:00 EST');
  for (const name of [/^30 five-minute candles/, /^Price, bid and ask at 30 bars/, /^Implied vol/]) {
    await page.getByRole('img', { name }).locator('canvas').first().waitFor();
  }

  await server.post('XYZ', [bars[MIDDAY]]);
  await page.reaches(bars[MIDDAY]);
  expect(await page.locator('.move.up, .move.down').count()).toBeGreaterThan(0);
  await page.getByRole('img', { name: /^Hedge at 31 bars/ }).waitFor();
  expect(page.complaints).toEqual([]);

  await page.evaluate(() => (window.sameDocument = true));
  await server.process.stop('SIGKILL');
  await eventually(page.condition).toBe('Disconnected');
  expect(await page.getByRole('alert').textContent()).toContain('out of date');
  expect(await page.locator('.ladder tbody').evaluate((body) => getComputedStyle(body).fontStyle)).toBe(
    'italic',
  );
  await expectAccessible(page);

  const restarted = await startServer(t, [...args, '--port', new URL(server.url).port]);
  await eventually(page.condition).toBe('Live');
  await restarted.post('XYZ', bars.slice(MIDDAY + 1, TUESDAY_CLOSE));
  await page.reaches(bars[TUESDAY_CLOSE - 1]);
  await eventually(page.condition).toBe('Closed');
  await expectLadder(page, await quotesFor(page, restarted, 'XYZ', '2025-01-08'), modelColumns);
  expect(await page.evaluate(() => window.sameDocument)).toBe(true);
  // Chromium itself logs each attempt that finds no server.
  expect(page.complaints.filter((text) => !text.startsWith('WebSocket connection to'))).toEqual([]);
});

test('a feed that stopped in market hours is stale at any time of day, and gives no hedge', async (t) => {
  const server = await startServer(t, [...PUSH, '--wall-clock']);
  await server.post('XYZ', bars.slice(0, MIDDAY));
  const page = await openPage(t, `${server.url}/?view=book`, { storage: bookOf({ XYZ: 100 }) });
  await eventually(page.condition).toBe('Stale');
  expect(await page.getByLabel('Trade in XYZ').textContent()).toBe('XYZ: not known');
  expect(await server.quotes('XYZ')).toMatchObject({ feedState: 'stale' });
});

test('a replay that has played its last bar has ended', async (t) => {
  const file = writeBarFile(t, bars.slice(0, MIDDAY));
  const replay = ['--feed', 'replay', '--symbol', 'XYZ', '--bars', file, '--speed', 'max'];
  const server = await startServer(t, [...replay, '--from', endOf(bars[MIDDAY - 3]), ...SMALL_MODEL]);
  const page = await openPage(t, server.url);
  await page.reaches(bars[MIDDAY - 1]);
  expect(await page.locator('.kind, .condition').allTextContents()).toEqual(['Replayed data', 'Ended']);
  expect((await server.quotes('XYZ')).status).toBe('live');
});

test('a released URL opens its contract, each view has a URL, and Back goes back', async (t) => {
  const server = await serverWith(t, ['AAA', 'XYZ']);
  const released = {
    symbol: 'XYZ',
    expiry: '2025-01-17',
    strike: '1.5',
    right: 'put',
    exercise: 'european',
    expiries: '2025-01-17',
    strikes: '1.5,2',
    position: '25',
  };
  const page = await openPage(t, `${server.url}/?${new URLSearchParams(released)}`);
  const contract = page.getByRole('heading', { name: 'XYZ Jan 17 1.5 put' });
  await contract.waitFor();
  expect(await page.getByLabel('Contracts').inputValue()).toBe('25');

  await page.show('Book');
  await page.show('Model');
  expect(page.query()).toEqual({ ...released, view: 'model' });
  await page.getByLabel('Symbol').selectOption('AAA');
  await page.reload();
  await eventually(() => page.title()).toBe('AAA Model · Live · Bellwether');
  await page.goBack();
  await page.goBack();
  await page.panel('Book').waitFor();
  await page.goBack();
  await contract.waitFor();
  expect(page.query()).toEqual(released);

  await page.goto(`${server.url}/?symbol=GONE&view=nowhere`);
  await page.getByText('no symbol "GONE"').waitFor();
});

test("the model's workings have a view of their own, which says that they are no signals", async (t) => {
  const server = await serverWith(t, 'XYZ');
  const page = await openPage(t, `${server.url}/?symbol=XYZ&view=model`, PHONE);
  for (const name of [/decisions, the hidden state/, /predictive band/]) {
    await page.getByRole('img', { name }).locator('canvas').first().waitFor();
  }
  const text = await page.getByRole('main').textContent();
  expect(text).toMatch(/not signals.*Past sessions \d of 1 converged/);
  expect(text).not.toMatch(/bullish/i);
  await expectAccessible(page);
  await page.button(/dark theme/).click();
  await page.locator('html[data-theme=dark]').waitFor();
});

test('by keyboard alone: an expiry, a term, a contract, a trade, its hedge, and Undo', async (t) => {
  const server = await serverWith(t, 'XYZ');
  const page = await openPage(t, `${server.url}/?symbol=XYZ&strike=${STRIKE}`);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (target, key = 'Tab') => {
    for (let stops = 0; !(await target.evaluate((each) => each === document.activeElement)); stops++) {
      expect(stops).toBeLessThan(40);
      await press(key);
    }
    expect(await target.evaluate((each) => getComputedStyle(each).outlineStyle)).toBe('solid');
  };

  await tabTo(page.getByRole('tab', { selected: true }));
  await press('ArrowRight');
  await eventually(page.openExpiry).toContain('Jan 8');
  await tabTo(page.button('vs BS').first());
  await press('Enter');
  expect(await page.getByRole('tooltip').textContent()).toContain('Black-Scholes');
  await press('Escape');
  await page.getByRole('tooltip').waitFor({ state: 'detached' });

  await tabTo(page.locator('.selected button'));
  await press('ArrowRight', 'Enter', 's', 's');
  const put = `XYZ 01/08/2025 ${STRIKE} P`;
  expect(await page.held()).toEqual({ [put]: -2 });

  await tabTo(page.getByRole('link', { name: /^Book/ }), 'Shift+Tab');
  await press('Enter');
  await tabTo(page.button(/^Record as done: Sell/));
  await press('Enter');
  expect((await page.held()).XYZ).toBeLessThan(0);
  await press('Control+z', 'Control+z');
  expect(await page.held()).toEqual({ [put]: -1 });
  expect(page.complaints).toEqual([]);
});

test('a token opens the page on a phone, and markup in a symbol stays text', async (t) => {
  const symbol = '<img src=x onerror=alert(1)>';
  const env = { BELLWETHER_TOKEN: 'a-token-for-reading', BELLWETHER_WRITE_TOKEN: 'a-token-for-writing' };
  const server = await startServer(t, PUSH, { env });
  const page = await openPage(t, server.url, PHONE);
  await page.enter('Token', 'wrong');
  await page.getByText('That token was refused.').waitFor();
  await expectAccessible(page);
  await page.enter('Token', env.BELLWETHER_TOKEN);
  await page.getByText('no symbols yet').waitFor();

  const post = (some) =>
    server.tryPost(symbol, some, { authorization: `Bearer ${env.BELLWETHER_WRITE_TOKEN}` });
  await post(bars.slice(0, 3));
  await page.getByText('still learning').waitFor();
  await eventually(page.condition).toBe('Warming');
  await post(bars.slice(3, MIDDAY));
  await page.button('Puts').click();
  await page.getByRole('heading', { name: /put$/ }).waitFor();

  expect(await page.locator('.contract h2').textContent()).toContain(symbol);
  expect(await page.locator('img[src=x]').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(page.url()).not.toContain('token');
  expect(page.complaints).toEqual([]);
});
