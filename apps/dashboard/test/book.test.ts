import { endOf, runBellwether, tickAfter, writeBarFile } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  bookOf,
  closeShared,
  eventually,
  expectAccessible,
  factsIn,
  MIDDAY,
  numberIn,
  openPage,
  PHONE,
  post,
  round,
  serverWith,
  STRIKE,
  textsOf,
  TUESDAY_CLOSE,
} from './support.js';

afterAll(closeShared);

const NOON = bars[MIDDAY - 1];
const option = (symbol, day, strike, right) => `${symbol} 01/${day}/2025 ${strike} ${right}`;
const CALL = option('XYZ', '08', STRIKE, 'C');
const PUT = option('XYZ', '08', STRIKE, 'P');
const shown = (money) => round(money, Math.abs(money) < 10 ? 2 : 0);
const trade = (page, symbol) => () => page.getByLabel(`Trade in ${symbol}`).textContent();

const openBook = (t, server, symbol, storage, options) =>
  openPage(t, `${server.url}/?view=book&symbol=${symbol}`, { storage, ...options });

test("the whole book comes first, and its numbers are the command's", async (t) => {
  const server = await serverWith(t, ['XYZ', 'ABC']);
  const held = { [CALL]: -10, [PUT]: -10, XYZ: 900, [option('ABC', '10', STRIKE, 'P')]: 5 };
  const page = await openBook(t, server, 'XYZ', bookOf(held));
  const file = writeBarFile(t, bars.slice(0, MIDDAY));
  const { stdout, stderr } = await runBellwether(
    [
      ...['risk', '--positions', '-', '--symbol', 'XYZ,ABC', '--bars', file, '--bars', file],
      ...['--cost', '1', '--since', '2025-01-06', '--paths', '100', '--episodes', '1', '--json'],
    ],
    { stdin: ['symbol,quantity', ...Object.entries(held)].join('\n') },
  );
  expect(stdout, stderr).not.toBe('');
  const { value, attribution, portfolio, underlyings } = JSON.parse(stdout);

  for (const each of underlyings) {
    const { symbol, sharesToTrade: shares, band } = each;
    await eventually(trade(page, symbol)).toBe(
      `${shares > 0 ? 'Buy' : 'Sell'} ${Math.abs(shares).toLocaleString('en-US')} ${symbol}`,
    );
    const gauge = page.getByRole('row', { name: symbol }).locator('.gauge small');
    expect((await gauge.allTextContents()).map(numberIn)).toEqual([round(band.low, 0), round(band.high, 0)]);
    expect(await factsIn(page.panel(symbol))).toMatchObject({
      Value: shown(each.value),
      Delta: round(each.delta, 0),
      Theta: shown(each.theta),
      Vega: shown(each.vega),
      'Hedge risk': shown(each.hedgeRisk),
      Beta: round(each.beta),
    });
  }
  expect(await factsIn(page.panel('Book'))).toEqual({
    Value: shown(value),
    Exposure: shown(portfolio.betaValue),
    'Day risk': shown(portfolio.dayRisk),
    'Bad day': shown(-portfolio.dayShortfall),
    'Hedge risk': shown(portfolio.hedgeRisk),
  });
  const lastColumn = async (name) =>
    (await textsOf(page.panel(name).locator('tbody tr'))).map((row) => numberIn(row.at(-1)));
  const parts = ['total', 'delta', 'gamma', 'theta', 'vega', 'dividends', 'other'];
  expect(await lastColumn("Today's profit")).toEqual(parts.map((part) => shown(attribution[part])));
  expect(await lastColumn('Market shocks')).toEqual(portfolio.shocks.map(({ profit }) => shown(profit)));

  await expectAccessible(page);
  await page.setViewportSize(PHONE.viewport);
  await expectAccessible(page);
  expect(page.complaints).toEqual([]);
});

test('a delta that leaves its band notifies a user who asked for that, in any view', async (t) => {
  const server = await serverWith(t, 'BAND');
  const script = () => {
    window.told = [];
    window.Notification = new Proxy(Notification, {
      construct: (_, [title, { body }]) => (window.told.push([title, body]), {}),
    });
  };
  const storage = bookOf({ [option('BAND', '08', STRIKE, 'C')]: -50 });
  const page = await openBook(t, server, 'BAND', storage, { script, permissions: ['notifications'] });
  const told = () => page.evaluate(() => window.told);
  const move = (seconds, ratio) =>
    post(server, '/v1/ticks', tickAfter('BAND', NOON, 1000 * seconds, NOON.close * ratio));

  await page.button(/^Record as done: Buy/).click();
  await move(1, 0.9995);
  await eventually(trade(page, 'BAND')).toBe('BAND: no trade');
  await move(2, 1.01);
  await eventually(trade(page, 'BAND')).toMatch(/^Buy/);
  await move(3, 0.9995);
  await eventually(trade(page, 'BAND')).toBe('BAND: no trade');
  expect(await told()).toEqual([]);

  await page.getByRole('switch', { name: 'Notify me' }).click();
  await page.getByRole('switch', { checked: true }).waitFor();
  await page.show('Model');
  await move(4, 1.01);
  await eventually(told).toEqual([['BAND has left its band', expect.stringMatching(/^Buy [\d,]+ BAND/)]]);
  await page.getByRole('link', { name: /^Book.*1 trade due/ }).waitFor();
});

test('a book of the last release opens whole, keeps its date, and delivers what expires while the page is shut', async (t) => {
  const server = await serverWith(t, 'CALLED');
  const call = option('CALLED', '07', STRIKE - 10, 'C');
  // As commit 629715e stored it.
  const released = `{"positions":[{"symbol":"${call}","quantity":-10},{"symbol":"CALLED","quantity":1000}],"leftOut":[{"symbol":"/ESH25","quantity":1,"reason":"A future."}],"notes":["A note."]}`;
  const page = await openBook(t, server, 'CALLED', { 'v1.book': released });
  await page.panel('CALLED').waitFor();
  const migrated = { ...JSON.parse(released), heldAt: endOf(NOON) };
  expect(await page.stored()).toEqual(migrated);
  expect(await page.panel('Left out').textContent()).toMatch(/\/ESH25 × 1 A future\..*A note\./);

  await page.goto(`${server.url}/licences.txt`);
  await server.post('CALLED', bars.slice(MIDDAY, TUESDAY_CLOSE + 30));
  await page.goBack();
  await page.getByLabel('Warnings on the book').locator('[data-code=settled]').waitFor();
  expect(await trade(page, 'CALLED')()).toBe('CALLED: no trade');
  expect(await page.getByLabel('Quantity of CALLED shares').inputValue()).toBe('0');
  expect(await page.stored()).toEqual(migrated);
  expect(await page.evaluate(() => localStorage.getItem('bellwether.v1.book'))).toBe(released);

  // An edit is of the shares as they now are, so the delivery is not counted twice.
  await page.enter('Quantity of CALLED shares', '40');
  await eventually(trade(page, 'CALLED')).toBe('Sell 40 CALLED');
});

test('a pin heads the book', async (t) => {
  const last = bars[TUESDAY_CLOSE - 2];
  const server = await serverWith(t, 'PIN', TUESDAY_CLOSE - 1);
  const page = await openBook(
    t,
    server,
    'PIN',
    bookOf({ [option('PIN', '07', round(last.close), 'C')]: -50 }),
  );
  expect(await page.panel('Trades due').locator('[data-code=pin-risk]').textContent()).toContain('5,000');
});
