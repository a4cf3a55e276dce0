import { scratchFolder, SMALL_MODEL, startServer } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import { bars, closeBrowser, eventually, expectLadderToEqualApi, MIDDAY, openPage } from './support.js';

afterAll(closeBrowser);

test('a client that joins at midday sees the day so far, and follows the API through a restart to the close', async (t) => {
  const args = ['--feed', 'push', '--data-dir', scratchFolder(t), ...SMALL_MODEL];
  const server = await startServer(t, args);
  await server.post('XYZ', bars.slice(0, MIDDAY));
  const page = await openPage(t, server.url);
  await page.reaches(bars[MIDDAY - 1]);
  expect(await page.condition()).toBe('Live');
  expect(await page.locator('header time').textContent()).toContain('Jan 7, 2025, 12:00 EST');
  await expectLadderToEqualApi(page, server, '2025-01-07');
  for (const name of [
    /^30 five-minute candles/,
    /^Price, bid and ask at 30 bars/,
    /^Implied vol/,
    /predictive band/,
  ]) {
    await page.getByRole('img', { name }).locator('canvas').first().waitFor();
  }

  await server.post('XYZ', [bars[MIDDAY]]);
  await page.reaches(bars[MIDDAY]);
  await expectLadderToEqualApi(page, server, '2025-01-07');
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

  const restarted = await startServer(t, [...args, '--port', new URL(server.url).port]);
  await eventually(page.condition).toBe('Live');
  await restarted.post('XYZ', bars.slice(MIDDAY + 1));
  await page.reaches(bars.at(-1));
  expect(await page.condition()).toBe('Closed');
  expect(await page.getByRole('tab', { selected: true }).textContent()).toContain('Jan 8');
  await expectLadderToEqualApi(page, restarted, '2025-01-08');
  expect(await page.evaluate(() => window.sameDocument)).toBe(true);
  // Chromium itself logs each attempt that finds no server.
  expect(page.complaints.filter((text) => !text.startsWith('WebSocket connection to'))).toEqual([]);
});

test('on the demo, a selection is made by keyboard, lives in the URL, and copies as CSV', async (t) => {
  const standingStill = ['--from', '2025-01-07T12:00', '--speed', '0.01'];
  const server = await startServer(t, [
    '--feed',
    'demo',
    '--symbol',
    'AAA,XYZ',
    ...standingStill,
    ...SMALL_MODEL,
  ]);
  const page = await openPage(t, `${server.url}/?symbol=GONE`, {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const enter = async (label, text) => {
    await page.getByLabel(label).fill(text);
    await page.getByLabel(label).press('Enter');
  };

  await page.getByText('no symbol "GONE"').waitFor();
  await page.getByLabel('Symbol').selectOption('XYZ');
  expect(await page.locator('.kind').textContent()).toBe('Synthetic data');
  await page.getByText('Synthetic market quotes').waitFor();
  await page.getByRole('tab', { selected: true }).press('ArrowRight');
  await eventually(() => page.query().expiry).toBe('2025-01-08');
  await enter('New expiry', '2025-01-09');
  expect(await page.getByRole('alert').textContent()).toMatch(/2025-01-08.*2025-01-10/);
  await enter('New expiry', '2025-01-17');
  await page.getByRole('tab', { name: /Jan 17/, selected: true }).waitFor();
  await enter('New strike', '1.5');
  await page.getByRole('button', { name: /^1.5 call/ }).press('ArrowDown');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await page.getByLabel('Position', { exact: true }).fill('25');
  await eventually(() => page.query().position).toBe('25');
  const { strike } = page.query();

  await page.reload();
  await page.getByRole('heading', { name: `XYZ Jan 17 ${strike} put` }).waitFor();
  await expectLadderToEqualApi(page, server, '2025-01-17');
  const [put] = (
    await server.quotes('XYZ', {
      expiries: '2025-01-17',
      strikes: strike,
      rights: 'put',
      exercise: 'american',
    })
  ).quotes;
  const shares = Math.round(-2500 * put.delta).toLocaleString('en-US');
  expect(await page.locator('output strong').textContent()).toBe(`Hold long ${shares} shares`);

  await page.getByRole('button', { name: 'Copy CSV' }).click();
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  const csv = await page.evaluate(() => navigator.clipboard.readText());
  expect(csv).toContain(`${put.expiry},${strike},put,${put.bid},${put.price},${put.ask}`);

  await page.getByRole('button', { name: 'Remove strike 1.5' }).click();
  await page.getByRole('button', { name: /^1.5 call/ }).waitFor({ state: 'detached' });
  await page.getByRole('button', { name: /dark theme/ }).click();
  await page.locator('html[data-theme=dark]').waitFor();
  expect(page.complaints).toEqual([]);
});

test('a token opens the page on a phone, and markup in a symbol stays text', async (t) => {
  const symbol = '<img src=x onerror=alert(1)>';
  const env = { BELLWETHER_TOKEN: 'a-token-for-reading', BELLWETHER_WRITE_TOKEN: 'a-token-for-writing' };
  const server = await startServer(t, ['--feed', 'push', ...SMALL_MODEL], { env });
  const page = await openPage(t, server.url, { viewport: { width: 390, height: 844 } });
  const logIn = async (token) => {
    await page.getByLabel('Token').fill(token);
    await page.getByRole('button', { name: 'Connect' }).click();
  };
  await logIn('wrong');
  await page.getByText('That token was refused.').waitFor();
  await logIn(env.BELLWETHER_TOKEN);
  await page.getByText('no symbols yet').waitFor();

  const post = (some) =>
    server.tryPost(symbol, some, { authorization: `Bearer ${env.BELLWETHER_WRITE_TOKEN}` });
  await post(bars.slice(0, 3));
  await page.getByText('still learning').waitFor();
  expect(await page.condition()).toBe('Warming');
  await post(bars.slice(3, MIDDAY));
  await page.getByRole('button', { name: 'Puts' }).click();
  await page.getByRole('heading', { name: /put$/ }).waitFor();

  expect(await page.locator('.contract h2').textContent()).toContain(symbol);
  expect(await page.locator('img[src=x]').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(page.url()).not.toContain('token');
  expect(page.complaints).toEqual([]);
});
