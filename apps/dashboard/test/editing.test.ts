import { endOf } from '@bellwether/testing';
import { afterAll, expect, test } from 'vitest';
import {
  bars,
  bookOf,
  CLIPBOARD,
  closeShared,
  eventually,
  expectAccessible,
  MIDDAY,
  openPage,
  openTab,
  serverWith,
  STRIKE,
} from './support.js';

afterAll(closeShared);

const NOON = bars[MIDDAY - 1];
const option = (symbol, day, strike, right) => `${symbol} 01/${day}/2025 ${strike} ${right}`;
const CALL = option('XYZ', '08', STRIKE, 'C');
const PUT = option('XYZ', '08', STRIKE, 'P');
const trade = (page, symbol) => () => page.getByLabel(`Trade in ${symbol}`).textContent();

const openBook = (t, server, symbol, storage, options) =>
  openPage(t, `${server.url}/?view=book&symbol=${symbol}`, { storage, ...options });

const drop = (page, content) =>
  page.evaluate((parts) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(
      new File([typeof parts === 'string' ? parts : new Uint8Array(parts)], 'export.csv'),
    );
    document.querySelector('main').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, content);

test('nothing that is dropped or pasted replaces the book before its preview is accepted', async (t) => {
  const server = await serverWith(t, 'XYZ');
  const page = await openPage(t, `${server.url}/?symbol=XYZ`, { storage: bookOf({ XYZ: 7 }), ...CLIPBOARD });
  await page.reaches(NOON);
  const dialog = page.getByRole('dialog');
  const cancelled = async () => {
    await dialog.getByText('Reading…').waitFor({ state: 'detached' });
    const text = await dialog.textContent();
    await page.keyboard.press('Escape');
    await dialog.waitFor({ state: 'detached' });
    expect(await page.held()).toEqual({ XYZ: 7 });
    return text;
  };
  const dropped = async (content) => {
    await drop(page, content);
    await dialog.waitFor();
    return cancelled();
  };

  await page.evaluate(() => navigator.clipboard.writeText('LUNCH 12'));
  await page.keyboard.press('ControlOrMeta+V');
  await dialog.waitFor();
  await cancelled();
  expect(
    await dropped(
      'Trade Date,Action,Symbol,Quantity,Price\n01/06/2025,Buy,XYZ,100,50\n01/07/2025,Sell,XYZ,100,51',
    ),
  ).toMatch(/trades/i);
  expect(
    await dropped('Symbol,Quantity,Security Type\nCash & Cash Investments,--,Cash and Money Market'),
  ).not.toContain('Replace the book');
  const picture = await dropped([
    ...(await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 40 } })),
  ]);
  expect(picture).toMatch(/PNG|image|picture/);
  expect(picture).not.toMatch(/IHDR|\p{C}|\uFFFD/u);

  await drop(page, 'symbol,expiry,strike,right,quantity\nXYZ,03/04/2025,40,call,1');
  await page.button('Read 03/04 as 3 April').click();
  await dialog.getByText('XYZ250403C00040000').waitFor();
  await cancelled();

  const markup = '<img src=x onerror=alert(1)>';
  await drop(
    page,
    [
      '"Positions for account Individual ...123 as of 11:00 AM ET, 01/07/2025"',
      '',
      '"Symbol","Qty (Quantity)","Security Type"',
      `"XYZ 01/08/2025 ${STRIKE}.00 C","-10","Option"`,
      `"${markup}","1","Equity"`,
      '"912828XX1","5000","Fixed Income"',
    ].join('\r\n'),
  );
  await page.button('Replace the book').waitFor();
  expect(await dialog.textContent()).toMatch(
    /as held Jan 7, 2025, 11:00 EST.*Left out: 912828XX1.*your 1 position/,
  );
  await expectAccessible(page);
  await page.button('Replace the book').click();
  await eventually(trade(page, 'XYZ')).toMatch(/^Buy/);
  expect((await page.stored()).heldAt).toBe('2025-01-07T16:00:00Z');
  expect(await page.panel('Left out').textContent()).toContain(markup);
  expect(await page.locator('img[src=x]').count()).toBe(0);

  // A click on the chain joins the export's row, though the two spell the contract differently.
  await page.getByRole('link', { name: `Jan 8 ${STRIKE} call` }).click();
  await page.locator('.selected.bid').click();
  expect(Object.values(await page.held()).filter((quantity) => quantity < 0)).toEqual([-11]);
});

test('a double click removes one leg, and Undo goes back several steps in any tab', async (t) => {
  const server = await serverWith(t, 'XYZ');
  const held = { [CALL]: -10, [PUT]: -5, XYZ: 100 };
  const page = await openBook(t, server, 'XYZ', bookOf(held));
  const other = await openTab(page.context(), page.url());
  await page.button(`Remove XYZ Jan 8 ${STRIKE} call`).dblclick({ delay: 50 });
  expect(await page.held()).toEqual({ [PUT]: -5, XYZ: 100 });

  await other.button(`Remove XYZ Jan 8 ${STRIKE} call`).waitFor({ state: 'detached' });
  await other.enter('Quantity of XYZ shares', '40');
  await eventually(() => page.getByLabel('Quantity of XYZ shares').inputValue()).toBe('40');
  await page.button('Clear').click();

  const undo = async (tab, expected) => {
    await tab.panel('Book').getByRole('button', { name: 'Undo' }).click();
    for (const each of [page, other]) await eventually(each.held).toEqual(expected);
  };
  await eventually(other.held).toEqual({});
  await undo(other, { [PUT]: -5, XYZ: 40 });
  await page.reload();
  await undo(page, { [PUT]: -5, XYZ: 100 });
  await undo(other, held);
});

test('a row that was left out goes alone, and stays left out when the book is copied and pasted', async (t) => {
  const server = await serverWith(t, 'XYZ');
  const leftOut = [
    { symbol: 'XYZ', quantity: 30, reason: 'It is in CAD.' },
    { symbol: 'XYZ', quantity: 8, reason: 'It is a warrant, "class B".' },
  ];
  const positions = [
    { symbol: 'XYZ250108C00037000', quantity: -10, entryPrice: 1.25 },
    { symbol: 'XYZ', quantity: 100 },
    { symbol: 'ELSE', quantity: 7 },
  ];
  const book = { positions, leftOut, heldAt: endOf(bars[MIDDAY - 5]) };
  const page = await openBook(t, server, 'XYZ', bookOf({}, book), CLIPBOARD);
  await page.panel('XYZ').waitFor();

  await page.copyCsv();
  await page.button('Clear').click();
  await page.keyboard.press('ControlOrMeta+V');
  await page.button('Use as the book').click();
  expect(await page.stored()).toMatchObject(book);

  await page.button('Remove the left-out row XYZ').first().click();
  expect(await page.stored()).toMatchObject({ positions, leftOut: leftOut.slice(1) });
});

test('a quantity ignores the wheel, reads a true minus, and refuses half a contract', async (t) => {
  const server = await serverWith(t, 'XYZ');
  const page = await openBook(t, server, 'XYZ', bookOf({ [CALL]: -10 }));
  const label = `Quantity of XYZ Jan 8 ${STRIKE} call`;
  await page.getByLabel(label).click();
  await page.mouse.wheel(0, -300);
  await page.keyboard.press('Tab');
  expect(await page.getByLabel(label).inputValue()).toBe('-10');

  await page.enter(label, '−70');
  expect(await page.held()).toEqual({ [CALL]: -70 });
  await page.enter(label, '1.5');
  expect(await page.getByRole('alert').textContent()).toBe('"1.5" was refused. Contracts come whole.');
  expect(await page.getByLabel(label).inputValue()).toBe('-70');
  await page.enter('Quantity of XYZ shares', '1,200.5');
  expect(await page.held()).toEqual({ [CALL]: -70, XYZ: 1200.5 });
});
