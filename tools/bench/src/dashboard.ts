// The dashboard's script size, and its memory while it draws every bar of a synthetic month, with market quotes
// and a position, going from view to view.
// Run `npm run build` first, then: npx tsx tools/bench/src/dashboard.ts
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  CHROMIUM_NAMES,
  closeAfter,
  endOf,
  launchChromium,
  needProgram,
  quotesAfter,
  SESSION_BARS,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  withScope,
} from '@bellwether/testing';
import type { CDPSession } from 'playwright-core';

const SESSIONS = 21;
const SESSIONS_BETWEEN_SAMPLES = 3;
/** Samples are taken at the same time of day, so that the page holds the same number of bars at each. */
const SAMPLED_BAR = 60;
/** The view that opens at each of these bars of a session. */
const VIEWS: Partial<Record<number, string>> = {
  0: 'Book',
  20: 'Ideas',
  35: 'Record',
  38: 'Model',
  50: 'Chain',
};
const BARS_BETWEEN_QUOTES = 6;

async function sample(devtools: CDPSession): Promise<string> {
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devtools.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
  return `heap ${(usedSize / 1e6).toFixed(2)} MB, ${nodes} nodes, ${jsEventListeners} listeners`;
}

function skip(note: string): never {
  throw new Error(note);
}

console.log(
  `script: ${(gzipSync(readFileSync('dist/dashboard/dashboard.js')).length / 1000).toFixed(1)} kB gzipped`,
);

await withScope(async (scope) => {
  const bars = syntheticBars('XYZ', (SESSIONS + 2) * SESSION_BARS);
  const server = await startServer(scope, ['--feed', 'push', ...SMALL_MODEL]);
  await server.post('XYZ', bars.slice(0, SESSION_BARS));

  const browser = await launchChromium(needProgram({ skip }, ...CHROMIUM_NAMES));
  scope.onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 830 }, reducedMotion: 'reduce' });
  page.on('pageerror', (error) => console.error(error));
  const devtools = await page.context().newCDPSession(page);
  await page.goto(`${server.url}/?view=book`);
  const strike = Math.round(bars[0].close);
  await page.getByLabel('Export', { exact: true }).fill(`symbol,quantity\nXYZ 02/21/2025 ${strike} C,-10`);
  await page.getByRole('button', { name: 'Read' }).click();
  await page.getByRole('button', { name: 'Use as the book' }).click();
  await page.getByLabel('Trade in XYZ').waitFor();

  for (const [index, bar] of bars.slice(SESSION_BARS).entries()) {
    await server.post('XYZ', [bar]);
    if (index % BARS_BETWEEN_QUOTES === 0) {
      await server.send('/v1/market-quotes', quotesAfter('XYZ', bar, closeAfter(bar, 2)));
    }
    const view = VIEWS[index % SESSION_BARS];
    if (view) await page.getByRole('navigation').getByRole('link', { name: view }).click();
    await page.locator(`time[datetime="${endOf(bar)}"]`).waitFor();
    const session = Math.floor(index / SESSION_BARS);
    if (session % SESSIONS_BETWEEN_SAMPLES === 0 && index % SESSION_BARS === SAMPLED_BAR) {
      console.log(`after ${session} sessions: ${await sample(devtools)}`);
    }
  }
});
