import { basename } from 'node:path';
import {
  type Bar,
  type Calendar,
  createCalendar,
  MARKET_NAMES,
  type MarketSpec,
  readMarket,
  readBars,
  type ReadBarsOptions,
} from '@bellwether/feed';
import { Option } from 'commander';
import { printRemarks } from '../output/remarks.js';
import { list } from './parse.js';

export interface BarFileFlags extends Omit<ReadBarsOptions, 'calendar' | 'signal'> {
  readonly market?: MarketSpec;
  readonly closures?: readonly string[];
}

/** The flags of every command that reads a file of bars. */
export function barFileOptions(): Option[] {
  return [
    new Option(
      '--symbol <symbol>',
      'the symbol to take from a file of several, or a name for one that has none',
    ),
    new Option(
      '--market <market>',
      `whose sessions the bars follow: ${MARKET_NAMES.join(', ')} or a calendar's file`,
    )
      .argParser(readMarket)
      .default('nyse'),
    new Option('--closures <dates>', 'further dates on which the market is closed').argParser(list),
    new Option('--timezone <zone>', 'the zone of times without an offset (default: inferred)'),
    new Option('--stamp <edge>', 'which edge of its bar a time names (default: inferred)').choices([
      'start',
      'end',
    ]),
    new Option('--date-order <order>', 'how to read 03/04/2026 (default: inferred)').choices(['mdy', 'dmy']),
    new Option('--decimal <mark>', 'how to read 1,234 (default: inferred)').choices(['point', 'comma']),
    new Option('--columns <names>', 'a name for each column, in place of any header').argParser(list),
    new Option('--skip-bad-rows', 'drop rows that cannot be real, rather than refuse the file'),
  ].map((option) => option.helpGroup('Reading bars:'));
}

export function calendarFromFlags({ market = 'nyse', closures }: BarFileFlags): Calendar {
  return createCalendar(market, { closures });
}

/** GME_5min.csv is presumably GME. */
function symbolFromName(file: string): string {
  const words = basename(file).split(/[^A-Za-z0-9]+/);
  const ticker = words.find((word) => /^[A-Z][A-Z0-9]{0,11}$/.test(word));
  return ticker ?? (words[0].toUpperCase().slice(0, 12) || 'STDIN');
}

/** Reads a file, or stdin for `-`, and tells stderr what was inferred and dropped. */
export async function loadBarFile(
  file: string,
  flags: BarFileFlags,
): Promise<{ symbol: string; calendar: Calendar; bars: Bar[] }> {
  const calendar = calendarFromFlags(flags);
  const { symbol, bars, ...remarks } = await readBars(file === '-' ? process.stdin : file, {
    ...flags,
    calendar,
  });
  printRemarks(remarks);
  return { symbol: symbol ?? symbolFromName(file), calendar, bars };
}
