import { InputError } from '@bellwether/core-math';
import { type Bar, type Calendar, type MarketQuotes, isRootOf, warning } from '@bellwether/market';
import { type ReadMarketQuotesOptions, readMarketQuotes } from '@bellwether/readers';
import { Option } from 'commander';
import { printDiagnostics } from '../output/diagnostics.js';
import { inGroup, READING } from './help.js';
import { decimal, repeated } from './parse.js';
import { sourceOf } from './source.js';

export interface MarketQuoteFlags extends Pick<
  ReadMarketQuotesOptions,
  'quotedAt' | 'quotedExpiry' | 'quoteDelay' | 'dateOrder' | 'decimal'
> {
  readonly marketQuotes?: readonly string[];
}

interface History {
  readonly symbol: string;
  readonly bars: readonly Bar[];
}

/** The flags that say what a file of quotes does not. */
export function quoteFileOptions(): Option[] {
  return [
    new Option('--quoted-at <time>', 'when the quotes were seen, for a file that does not say'),
    new Option('--quoted-expiry <date>', 'when they expire, for a file that does not say'),
    new Option('--quote-delay <minutes>', 'how much older the quotes are than their times').argParser(
      decimal,
    ),
  ];
}

export function marketQuoteOptions(): Option[] {
  return [
    new Option(
      '--market-quotes <file>',
      "the market's bids and asks: a file or a folder; may repeat",
    ).argParser(repeated),
    ...inGroup(READING, quoteFileOptions()),
  ];
}

/** Whether a chain's strikes lie around the price of the bars at its time. */
function straddles({ time, quotes }: MarketQuotes, { bars }: History): boolean {
  const spot = (bars.findLast((bar) => bar.time < time) ?? bars.at(0))?.close ?? NaN;
  const middle = quotes.map(({ strike }) => strike).sort((a, b) => a - b)[quotes.length >> 1];
  return Math.abs(Math.log(middle / spot)) < 0.2;
}

/** The snapshots of some symbols, respelt as they are here. Those that name no symbol are the only one's. */
export function snapshotsFor(
  snapshots: readonly MarketQuotes[],
  histories: readonly History[],
): MarketQuotes[] {
  const named = [...new Set(snapshots.map(({ symbol }) => symbol))];
  const wanted = histories.map(({ symbol }) => symbol);
  if (named.includes(undefined) && wanted.length !== 1) {
    throw new InputError('The quotes name no symbol. Add a symbol column, or give just one --symbol.');
  }
  const own = snapshots.flatMap((snapshot) =>
    wanted
      .filter((symbol) => isRootOf(snapshot.symbol ?? symbol, symbol))
      .map((symbol) => ({ ...snapshot, symbol })),
  );
  if (own.length > 0) return own;
  // The bars may go by the name of their file.
  const [found, asked] = [named, wanted].map((symbols) => symbols.slice(0, 5).join(', '));
  if (named.length > 1 || wanted.length !== 1 || !straddles(snapshots[0], histories[0])) {
    throw new InputError(
      `The quotes are on ${found}, not on ${asked || 'any --symbol'}. Check the file, and --symbol.`,
    );
  }
  printDiagnostics([warning('other-symbol', `The quotes on ${found} are set beside the bars of ${asked}.`)]);
  return snapshots.map((snapshot) => ({ ...snapshot, symbol: wanted[0] }));
}

/** The snapshots of `--market-quotes` for these symbols, oldest first. The caller holds back those after its time. */
export async function loadMarketQuotes(
  { marketQuotes: files = [], quotedAt, quotedExpiry, quoteDelay, dateOrder, decimal }: MarketQuoteFlags,
  calendar: Calendar,
  histories: readonly History[],
): Promise<MarketQuotes[]> {
  if (files.length === 0) {
    const unused = Object.entries({
      'quoted-at': quotedAt,
      'quoted-expiry': quotedExpiry,
      'quote-delay': quoteDelay,
    }).find(([, given]) => given !== undefined);
    if (unused) throw new InputError(`--${unused[0]} has no use without --market-quotes FILE.`);
    return [];
  }
  const options = { calendar, quotedAt, quotedExpiry, quoteDelay, dateOrder, decimal };
  const read = [];
  for (const file of new Set(files)) {
    const { snapshots, diagnostics } = await readMarketQuotes(sourceOf(file), options);
    printDiagnostics(diagnostics, file);
    read.push(snapshots);
  }
  return snapshotsFor(
    read.flat().sort((a, b) => a.time - b.time),
    histories,
  );
}
