import { existsSync } from 'node:fs';
import { appendFile, mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@bellwether/core-math';
import { addInputs, emptyHistory } from '@bellwether/forecast';
import { type MarketEvent, createCalendar, isSameSymbol } from '@bellwether/market';
import type { BarPage, ListedEvent, MarketQuotePage, PageRequest, SymbolInfo } from '@bellwether/protocol';
import type { StoreReader } from '@bellwether/server';
import { csvText } from './csv.js';

const PARTS = ['bars', 'quotes', 'events.csv'];

const HEADERS = {
  bars: 'time,symbol,open,high,low,close,volume\n',
  quotes: 'time,symbol,root,expiry,strike,right,bid,ask,quality\n',
  events: 'symbol,kind,time,value\n',
};

function barRows({ bars }: BarPage, symbol: string): string[] {
  return bars.map(
    ({ time, open, high, low, close, volume }) =>
      `${time},${csvText(symbol)},${open},${high},${low},${close},${volume}\n`,
  );
}

function quoteRows({ snapshots }: MarketQuotePage, symbol: string): string[] {
  return snapshots.flatMap(({ time, quality = '', quotes }) =>
    quotes.map(
      ({ root = symbol, expiry, strike, right, bid, ask }) =>
        `${time},${csvText(symbol)},${csvText(root)},${expiry},${strike},${right},${bid},${ask},${quality}\n`,
    ),
  );
}

const eventRow = ({ symbol = '', kind, time, value }: ListedEvent): string =>
  `${csvText(symbol)},${kind},${time},${value ?? ''}\n`;

/** Without those that a later post overruled, since a file is read in the order of its dates. */
function eventsThatCount(listed: readonly ListedEvent[], symbols: readonly SymbolInfo[]): ListedEvent[] {
  const events = listed.map((event) => ({ ...event, time: Date.parse(event.time) }) as MarketEvent);
  // No clash depends on the calendar.
  const blank = emptyHistory(createCalendar('nyse'));
  const counting = new Set<MarketEvent>();
  for (const { symbol } of symbols) {
    const own = events.filter((event) => isSameSymbol(event.symbol ?? symbol, symbol));
    const overruled = new Set(
      addInputs(blank, { events: own }, symbol).clashes.map(({ dropped }) => dropped),
    );
    for (const event of own) if (!overruled.has(event)) counting.add(event);
  }
  return listed.filter((_, index) => counting.has(events[index]));
}

/** Safe on any file system, even one that ignores case. Each row names its symbol too. */
function fileNames(symbols: readonly SymbolInfo[]): string[] {
  const taken = new Set<string>();
  return symbols.map(({ symbol }) => {
    let name = symbol.replace(/^[.-]|[^\w.-]/g, '_');
    while (taken.has(name.toLowerCase())) name += '_';
    taken.add(name.toLowerCase());
    return `${name}.csv`;
  });
}

/** Holds one page at a time, and makes no file for no rows. Resolves to the number of rows. */
async function writePages<Page extends { readonly next: string | null }>(
  path: string,
  header: string,
  symbol: string,
  read: (request: PageRequest) => Promise<Page>,
  rowsOf: (page: Page, symbol: string) => string[],
): Promise<number> {
  let count = 0;
  for (let request: PageRequest = { symbol }; ;) {
    const page = await read(request);
    const rows = rowsOf(page, symbol);
    if (rows.length > 0) await appendFile(path, (count === 0 ? header : '') + rows.join(''));
    count += rows.length;
    if (page.next === null) return count;
    request = { ...Object.fromEntries(new URLSearchParams(page.next.split('?')[1])), symbol };
  }
}

/** The files take their names only once all are whole. */
export async function writeExport(
  reader: StoreReader,
  symbols: readonly SymbolInfo[],
  folder: string,
): Promise<Record<keyof typeof HEADERS, number>> {
  const present = PARTS.find((part) => existsSync(join(folder, part)));
  if (present)
    throw new InputError(`${folder} holds ${present} already, which was left as it is. Give a new folder.`);
  const partial = await mkdir(folder, { recursive: true })
    .then(() => mkdtemp(join(folder, '.partial-')))
    .catch((error: unknown) => {
      throw new InputError(`The export cannot be written to ${folder} (${(error as Error).message}).`);
    });
  try {
    await Promise.all([mkdir(join(partial, 'bars')), mkdir(join(partial, 'quotes'))]);
    let bars = 0;
    let quotes = 0;
    for (const [index, name] of fileNames(symbols).entries()) {
      const { symbol } = symbols[index];
      bars += await writePages(
        join(partial, 'bars', name),
        HEADERS.bars,
        symbol,
        (page) => reader.bars(page),
        barRows,
      );
      quotes += await writePages(
        join(partial, 'quotes', name),
        HEADERS.quotes,
        symbol,
        (page) => reader.marketQuotes(page),
        quoteRows,
      );
    }
    const events = eventsThatCount(await reader.events(), symbols);
    await writeFile(join(partial, 'events.csv'), HEADERS.events + events.map(eventRow).join(''));
    for (const part of PARTS) await rename(join(partial, part), join(folder, part));
    return { bars, quotes, events: events.length };
  } finally {
    await rm(partial, { recursive: true, force: true });
  }
}
