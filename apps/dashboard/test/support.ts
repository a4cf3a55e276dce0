import {
  CHROMIUM_NAMES,
  endOf,
  launchChromium,
  needProgram,
  SESSION_BARS,
  syntheticBars,
} from '@bellwether/testing';
import { expect } from 'vitest';

const PATIENCE = { timeout: 60_000 };
export const eventually = (probe) => expect.poll(probe, PATIENCE);

/** Monday 6 January 2025 in full, and Tuesday to 12:00. */
export const MIDDAY = SESSION_BARS + 30;
export const bars = syntheticBars('XYZ', 2 * SESSION_BARS);

let browser;

export async function closeBrowser() {
  await (await browser)?.close();
  browser = undefined;
}

/** A page that keeps whatever the console complains of. */
export async function openPage(t, url, options = {}) {
  browser ??= launchChromium(needProgram(t, ...CHROMIUM_NAMES));
  const page = await (
    await browser
  ).newPage({ viewport: { width: 1280, height: 830 }, reducedMotion: 'reduce', ...options });
  t.onTestFinished(() => page.close());
  page.setDefaultTimeout(PATIENCE.timeout);
  const complaints = [];
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()),
  );
  page.on('pageerror', (error) => complaints.push(error.stack));
  await page.goto(url);
  return Object.assign(page, {
    complaints,
    condition: () => page.locator('.condition').textContent(),
    reaches: (bar) => page.locator(`time[datetime="${endOf(bar)}"]`).waitFor(),
    query: () => Object.fromEntries(new URL(page.url()).searchParams),
  });
}

export const numberIn = (text) => parseFloat(text.replace('−', '-').replaceAll(',', ''));
export const round = (value, decimals = 2) => (value == null ? NaN : Number(value.toFixed(decimals)) + 0);

/** Compares every cell of the ladder with the API's quote for its strike, and returns those quotes. */
export async function expectLadderToEqualApi(page, server, expiry, query = {}) {
  const texts = await page
    .locator('.ladder tbody tr:not(.money)')
    .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  const rows = texts.map((row) => row.map(numberIn));
  expect(rows.length).toBeGreaterThanOrEqual(7);
  const strikes = rows.map((row) => row[(row.length - 1) / 2]).join();
  const { quotes } = await server.quotes('XYZ', {
    expiries: expiry,
    strikes,
    exercise: 'american',
    ticks: 'true',
    ...query,
  });

  const withMarket = quotes.some((quote) => quote.market);
  const ours = ({ bid, price, ask }) => [bid, price, ask].map((value) => round(value));
  const theirs = ({ market, mark }) =>
    withMarket ? [market?.bid, mark, market?.ask].map((value) => round(value)) : [];
  const analysis = ({ impliedVol: vol, delta, price, blackScholes, edge }) =>
    withMarket
      ? [round(edge), round(delta)]
      : [round(vol && 100 * vol, vol < 10 ? 1 : 0), round(delta), round(price - blackScholes.price)];
  const expected = rows.map((_, i) => {
    const [call, put] = quotes.slice(2 * i);
    return [
      analysis(call).reverse(),
      theirs(call),
      ours(call),
      call.strike,
      ours(put),
      theirs(put),
      analysis(put),
    ].flat();
  });
  expect(rows).toEqual(expected);
  return quotes;
}
