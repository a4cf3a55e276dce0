import {
  type Bar,
  type SymbolHistory,
  BAR_MS,
  formatTime,
  plural,
  printable,
  someOf,
} from '@bellwether/market';
import type { TableSource } from '../tables/containers/find-tables.js';
import { refusal } from '../tables/errors.js';
import { type Remarks, diagnosticsOf, remarksOn } from '../tables/remarks.js';
import { Report } from '../tables/report.js';
import { namesSymbol } from './histories/file-names.js';
import { groupBySymbol, type NamedPiece } from './histories/group.js';
import { joinPieces } from './histories/join.js';
import { type Wanted, readPieces } from './histories/read-pieces.js';
import type { ReadBarsOptions } from './options.js';
import { checkBars } from './plausibility.js';

export interface BarFile extends Remarks {
  /** The symbol that was asked for, or else the one that the file names. */
  readonly symbol: string | undefined;
  /** Five-minute bars in the calendar's sessions, oldest first. There is at least one. */
  readonly bars: Bar[];
}

function historyOf(pieces: readonly NamedPiece[], { calendar }: ReadBarsOptions, report: Report): Bar[] {
  const bars = joinPieces(pieces, report);
  if (pieces.length > 1)
    report.note('joined-files', `Joined ${plural(pieces.length, 'file')} into one history.`);
  const end = Math.max(...pieces.map((piece) => piece.end));
  if (end % BAR_MS !== 0)
    report.warn('unfinished-bar', `The last bar may be unfinished: its rows stop at ${formatTime(end)}.`);
  checkBars(bars, calendar, report);
  return bars;
}

/** The one history that all the sources make, with the symbol that their content names, if it does. */
export async function readHistory(
  sources: readonly TableSource[],
  options: ReadBarsOptions,
): Promise<SymbolHistory & Remarks & { readonly stated: string | undefined }> {
  const whole = new Report();
  const wanted = options.symbol?.normalize('NFC');
  const pieces = await readPieces(sources, options, whole);
  // What the user named one by one, or what names the wanted symbol, is that symbol's.
  const isVouched = ({ name, symbol, isAmongOthers }: NamedPiece): boolean =>
    wanted !== undefined && (symbol !== undefined || !isAmongOthers || namesSymbol(name, wanted));
  const groups = groupBySymbol(pieces.filter((piece) => !isVouched(piece)));
  const tickers = groups.filter(({ isTicker }) => isTicker).map(({ symbol }) => symbol);
  if (tickers.length > 1) {
    const remedy =
      wanted === undefined
        ? '. Choose one, or name them all as one'
        : `, but not of ${wanted}. Correct the symbol`;
    throw refusal(printable(`The files are of several symbols: ${someOf(tickers)}${remedy}.`), {
      option: 'symbol',
    });
  }
  const bars = historyOf(pieces, options, whole);
  const stated = wanted ?? pieces.find(({ symbol }) => symbol)?.symbol;
  return { symbol: stated ?? tickers.at(0) ?? groups[0].symbol, stated, bars, ...remarksOn(pieces, whole) };
}

/** A history for each symbol that the sources hold, in their order. Of a folder, only the files of `needed` need be read. */
export async function readHistories(
  sources: readonly TableSource[],
  { needed, welcome, ...options }: Omit<ReadBarsOptions, 'symbol'> & Wanted,
): Promise<{ readonly histories: SymbolHistory[] } & Remarks> {
  const whole = new Report();
  const pieces = await readPieces(sources, options, whole, { needed, welcome });
  const groups = groupBySymbol(pieces).map((group) => ({
    ...group,
    name: group.symbol,
    report: new Report(),
  }));
  const histories = groups.map(({ symbol, pieces, report }) => ({
    symbol,
    bars: historyOf(pieces, options, report),
  }));
  return { histories, ...remarksOn(pieces, whole, diagnosticsOf(groups)) };
}

/**
 * Reads bars as vendors export them: CSV and its relatives, JSON, Parquet or .xlsx, perhaps gzipped or zipped.
 * The files of a folder or an archive make one history.
 * What a file does not state is inferred from its data; where that does not show it either, an `InputError` names
 * the option to give. A stream is read to its end, or destroyed.
 */
export async function readBars(source: TableSource, options: ReadBarsOptions): Promise<BarFile> {
  const { stated, bars, diagnostics, notes, warnings } = await readHistory([source], options);
  return { symbol: stated, bars, diagnostics, notes, warnings };
}
