import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketSpec,
  type SymbolHistory,
  MARKET_NAMES,
  createCalendar,
} from '@bellwether/market';
import { type ReadBarsOptions, readHistories, readHistory, readMarket } from '@bellwether/readers';
import { type Command, Option } from 'commander';
import { sourceOf } from './source.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { inGroup, READING } from './help.js';
import { list, repeated } from './parse.js';

export interface BarFileFlags extends Omit<ReadBarsOptions, 'calendar' | 'signal'> {
  readonly market?: MarketSpec;
  readonly closures?: readonly string[];
}

export function barsOption(): Option {
  return new Option(
    '--bars <file>',
    'five-minute or one-minute bars: a file, a folder, or - for stdin; may repeat',
  )
    .argParser(repeated)
    .makeOptionMandatory();
}

/** The flags of every command that reads a file of bars. */
export function barFileOptions(): Option[] {
  return [
    new Option(
      '--symbol <symbol>',
      'the symbol to take from a file of several, or a name for one that has none',
    ),
    new Option('--market <market>', `whose sessions apply: ${MARKET_NAMES.join(', ')} or a calendar's file`)
      .argParser(readMarket)
      .default('nyse'),
    ...inGroup(READING, [
      new Option('--closures <dates>', 'further dates on which the market is closed').argParser(list),
      new Option('--timezone <zone>', 'the zone of times without an offset (default: inferred)'),
      new Option('--stamp <edge>', 'which edge of its bar a time names (default: inferred)').choices([
        'start',
        'end',
      ]),
      new Option('--date-order <order>', 'how to read 03/04/2026 (default: inferred)').choices([
        'mdy',
        'dmy',
      ]),
      new Option('--decimal <mark>', 'how to read 1,234 (default: inferred)').choices(['point', 'comma']),
      new Option('--columns <names>', 'a name for each column, in place of any header').argParser(list),
      new Option('--skip-bad-rows', 'drop rows that cannot be real, rather than refuse the file'),
    ]),
  ];
}

/** Those of them that bear on a file of positions, events or quotes, and any `more`. */
export function fileOptions(...more: string[]): Option[] {
  const flags = ['--market', '--closures', '--date-order', '--decimal', ...more];
  return barFileOptions().filter(({ long = '' }) => flags.includes(long));
}

/** The calendar, unless the user left it to the file to show its market. */
export function givenCalendar(flags: BarFileFlags, command: Command): Calendar | undefined {
  const isImplied = command.getOptionValueSource('market') === 'default' && !flags.closures;
  return isImplied ? undefined : calendarFromFlags(flags);
}

export function calendarFromFlags({ market = 'nyse', closures }: BarFileFlags): Calendar {
  return createCalendar(market, { closures });
}

/** Reads files, folders or stdin as one symbol's history, and tells stderr what was inferred and dropped. */
export async function loadBarFile(
  files: readonly string[],
  flags: BarFileFlags,
): Promise<SymbolHistory & { calendar: Calendar }> {
  const calendar = calendarFromFlags(flags);
  const { symbol, bars, diagnostics } = await readHistory(files.map(sourceOf), { ...flags, calendar });
  printDiagnostics(diagnostics);
  return { symbol, calendar, bars };
}

/**
 * Reads a history for each symbol. Without `--symbol` the files name their own, and `needed` spares reading those of a
 * folder that are named for no symbol in it. One file or folder gives every `--symbol`; several pair off with them.
 */
export async function loadHistories(
  files: readonly string[],
  { symbol, ...flags }: Omit<BarFileFlags, 'symbol'> & { readonly symbol?: string | readonly string[] },
  needed?: readonly string[],
  welcome?: readonly string[],
): Promise<{ calendar: Calendar; histories: SymbolHistory[] }> {
  const calendar = calendarFromFlags(flags);
  const symbols = [symbol ?? []].flat();
  if (files.length === 0) return { calendar, histories: [] };
  if (symbols.length === 0) {
    const { histories, diagnostics } = await readHistories(files.map(sourceOf), {
      ...flags,
      calendar,
      needed,
      welcome,
    });
    printDiagnostics(diagnostics);
    return { calendar, histories };
  }
  const isPaired = files.length > 1 && symbols.length > 1;
  if (isPaired && symbols.length !== files.length) {
    throw new InputError(
      `${files.length} files do not pair off with ${symbols.length} symbols. Give one symbol for each.`,
    );
  }
  const histories: SymbolHistory[] = [];
  for (const wanted of new Set(symbols)) {
    const own = files.filter((_, index) => !isPaired || symbols[index] === wanted);
    const { symbol, bars, diagnostics } = await readHistory(own.map(sourceOf), {
      ...flags,
      calendar,
      symbol: wanted,
    });
    printDiagnostics(diagnostics, symbols.length > 1 ? symbol : undefined);
    histories.push({ symbol, bars });
  }
  return { calendar, histories };
}
