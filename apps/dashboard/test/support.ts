import {
  CHROMIUM_NAMES,
  endOf,
  flatPrices,
  launchChromium,
  needProgram,
  SESSION_BARS,
  SMALL_MODEL,
  startServer,
  syntheticBars,
} from '@bellwether/testing';
import axe from 'axe-core';
import { expect } from 'vitest';

const PATIENCE = { timeout: 60_000 };
export const eventually = (probe) => expect.poll(probe, PATIENCE);

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
export const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };
export const PUSH = ['--feed', 'push', ...SMALL_MODEL];

/** Monday 6 January 2025 to Wednesday, in full. `MIDDAY` of them reach 12:00 on Tuesday. */
export const bars = syntheticBars('XYZ', 3 * SESSION_BARS);
export const MIDDAY = SESSION_BARS + 30;
export const TUESDAY_CLOSE = 2 * SESSION_BARS;
/** The whole strike nearest the money at midday. */
export const STRIKE = Math.round(bars[MIDDAY - 1].close);

// A file's tests share one browser and one server. A test that posts does so to a symbol of its own.
let browser;
let server;
const cleanUps = [];

export async function closeShared() {
  await (await browser)?.close();
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
  browser = server = undefined;
}

/** The shared server, with the first `count` bars under each symbol. */
export async function serverWith(t, symbols, count = MIDDAY) {
  needProgram(t, ...CHROMIUM_NAMES);
  const shared = await (server ??= startServer({ onTestFinished: (each) => cleanUps.push(each) }, PUSH));
  for (const symbol of [symbols].flat()) await shared.post(symbol, bars.slice(0, count));
  return shared;
}

export async function post(server, path, body) {
  expect(await server.send(path, body)).toMatchObject({ status: 202 });
}

/** Posts a market whose prices have one deviation to expiry, two cents wide, as seen at a bar's end. */
export function postQuotes(server, symbol, bar, expiry, deviation = 0.03) {
  const strikes = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((step) => STRIKE + step);
  const quotes = flatPrices(bar.close, strikes, deviation).map(({ price, ...contract }) => ({
    expiry,
    ...contract,
    bid: Math.max(0, round(price - 0.01)),
    ask: round(price + 0.01),
  }));
  return post(server, '/v1/market-quotes', { symbol, time: endOf(bar), quotes });
}

/** An expiry and a deviation to it that is well above the model's, yet too near it to pass for an unknown event. */
export const DEAR = ['2025-01-17', 0.069];

/** A page with the questions that tests ask of it. It keeps whatever the console complains of. */
export async function openTab(context, url) {
  const page = await context.newPage();
  const complaints = [];
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()),
  );
  page.on('pageerror', (error) => complaints.push(error.stack));
  await page.goto(url);
  const role = (kind) => (name) => page.getByRole(kind, { name, exact: typeof name === 'string' });
  return Object.assign(page, {
    complaints,
    button: role('button'),
    panel: role('region'),
    show: (view) => page.getByRole('navigation').getByRole('link', { name: view }).click(),
    condition: () => page.locator('.condition').textContent(),
    reaches: (bar) => page.locator(`time[datetime="${endOf(bar)}"]`).waitFor(),
    query: () => Object.fromEntries(new URL(page.url()).searchParams),
    openExpiry: () => page.getByRole('tab', { selected: true }).textContent(),
    stored: () => page.evaluate(() => JSON.parse(localStorage.getItem('bellwether.v2.book'))?.holdings),
    /** The stored positions, as `{ symbol: quantity }`. */
    held: async () =>
      Object.fromEntries(
        (await page.stored())?.positions.map(({ symbol, quantity }) => [symbol, quantity]) ?? [],
      ),
    async copyCsv() {
      const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
      await page.evaluate(() => navigator.clipboard.writeText(''));
      await page.getByRole('button', { name: 'Copy CSV' }).click();
      await eventually(clipboard).not.toBe('');
      return clipboard();
    },
    async enter(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    },
  });
}

/** Opens a page in a fresh profile, whose local storage starts as `storage`. */
export async function openPage(t, url, { storage = {}, script, ...options } = {}) {
  browser ??= launchChromium(needProgram(t, ...CHROMIUM_NAMES));
  const localStorage = Object.entries(storage).map(([name, value]) => ({
    name: `bellwether.${name}`,
    value: typeof value === 'string' ? value : JSON.stringify(value),
  }));
  const context = await (
    await browser
  ).newContext({
    viewport: { width: 1280, height: 830 },
    reducedMotion: 'reduce',
    storageState: { cookies: [], origins: [{ origin: new URL(url).origin, localStorage }] },
    ...options,
  });
  t.onTestFinished(() => context.close());
  context.setDefaultTimeout(PATIENCE.timeout);
  if (script) await context.addInitScript(script);
  return openTab(context, url);
}

/** Storage that holds these positions, given as `{ symbol: quantity }`. */
export function bookOf(quantities, more = {}) {
  const positions = Object.entries(quantities).map(([symbol, quantity]) => ({ symbol, quantity }));
  return { 'v2.book': { version: 2, holdings: { positions, leftOut: [], notes: [], ...more }, steps: [] } };
}

export const numberIn = (text) => parseFloat(text.replace('−', '-').replaceAll(',', ''));
export const round = (value, decimals = 2) => (value == null ? NaN : Number(value.toFixed(decimals)) + 0);

export const textsOf = (rows) =>
  rows.evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));

/** The numbers under a list's terms, by term. */
export async function factsIn(element) {
  const pairs = await textsOf(element.locator('.facts > div'));
  return Object.fromEntries(pairs.map(([term, value]) => [term, numberIn(value)]));
}

/** Each strike of the ladder, with the numbers of its call and its put. */
export async function ladderOf(page) {
  const rows = await textsOf(page.locator('.ladder tbody tr:not(.money)'));
  return rows.map((texts) => {
    const row = texts.map(numberIn);
    const middle = (row.length - 1) / 2;
    return { strike: row[middle], call: row.slice(0, middle), put: row.slice(middle + 1) };
  });
}

/** Compares every cell of the ladder with what `columns` makes of its contract's quote. */
export async function expectLadder(page, quotes, columns) {
  const rows = await ladderOf(page);
  expect(rows.length).toBeGreaterThanOrEqual(5);
  const of = (strike, right) =>
    columns(quotes.find((quote) => quote.strike === strike && quote.right === right));
  expect(rows).toEqual(
    rows.map(({ strike }) => ({ strike, call: of(strike, 'call'), put: of(strike, 'put') })),
  );
}

export const modelColumns = ({ bid, ask, price, blackScholes, impliedVol: vol, delta }) => [
  ...[bid, ask, price, price - blackScholes.price].map((value) => round(value)),
  round(vol && 100 * vol, vol < 10 ? 1 : 0),
  round(delta),
];

/** The API's quotes for the ladder's strikes. */
export async function quotesFor(page, server, symbol, expiries, query = {}) {
  const strikes = (await ladderOf(page)).map(({ strike }) => strike).join();
  return (await server.quotes(symbol, { expiries, strikes, exercise: 'american', ticks: 'true', ...query }))
    .quotes;
}

/** Every rule of axe-core in both themes, contrast of 4.5 among them, and nothing wider than the window. */
export async function expectAccessible(page) {
  await page.evaluate(`globalThis.axe ?? (() => { ${axe.source} })()`);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    const { violations } = await page.evaluate(() =>
      window.axe.run({ preload: false, resultTypes: ['violations'] }),
    );
    const faults = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
    expect(faults, colorScheme).toEqual([]);
  }
  const overflowing = await page
    .locator('html, .ladder, .grid')
    .evaluateAll((all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.className),
    );
  expect(overflowing).toEqual([]);
}
