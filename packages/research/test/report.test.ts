import { CHROMIUM_NAMES, launchChromium, needProgram } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { renderPage } from '../src/report/index.js';

const MARKUP = '</script><img src=x> & "quotes"';
const x = [1, 2, 3];
const figure = (series) => ({ title: MARKUP, xLabel: MARKUP, yLabel: 'y', series });
const figures = [
  figure([{ kind: 'line', label: MARKUP, x, y: Float64Array.of(1, NaN, 2) }]),
  figure([{ kind: 'points', x: [2, 2, 1], y: [1, 3, 2] }]),
  figure([{ kind: 'band', x, low: [0, 1, 0], high: [2, 3, 2] }]),
  figure([
    { kind: 'bars', x, y: [1, -2, 3] },
    { kind: 'bars', x, y: [2, 1, 1] },
  ]),
];

/** Runs in the page. Axes and grids are grey, so a series shows as pixels with far more blue than red. */
function bluePixels(canvases) {
  return canvases.map((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && data[at + 2] > red + 100).length;
  });
}

test('a page draws every kind of series, fetches nothing, and keeps text as text', async (context) => {
  const browser = await launchChromium(needProgram(context, ...CHROMIUM_NAMES));
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const troubles = [];
  for (const event of ['pageerror', 'console', 'request'])
    page.on(event, (trouble) => troubles.push(trouble));

  const blocks = [MARKUP, { columns: [MARKUP], rows: [[MARKUP]] }, { figures }];
  await page.setContent(
    renderPage({ title: MARKUP, subtitle: MARKUP, sections: [{ heading: MARKUP, blocks }] }),
  );

  const painted = (await page.locator('canvas').evaluateAll(bluePixels)).map((pixels) => pixels > 20);
  expect(painted).toEqual([true, true, true, true]);
  for (const selector of ['h1', 'h2', 'section p', 'th', 'td', 'figcaption', '.u-label']) {
    expect(await page.locator(selector).first().textContent()).toBe(MARKUP);
  }
  expect(troubles).toEqual([]);
});
