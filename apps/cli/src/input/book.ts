import { InputError } from '@bellwether/core-math';
import {
  type Risk,
  USUAL_REFERENCES,
  bookCombiner,
  bookPart,
  parseMoment,
  planBook,
  refusedPart,
} from '@bellwether/engine';
import { freshness } from '@bellwether/feed';
import { type Position, excerpt, optionNamed, parseTime } from '@bellwether/market';
import { type BarFileFlags, calendarFromFlags, loadHistories } from '../options/bar-file.js';
import { list } from '../options/parse.js';
import type { BookOptions } from '../options/risk.js';
import { type OutlookFlags, loadOutlooks } from './outlooks.js';

type FileFlags = BarFileFlags & OutlookFlags;

/** A folder gives the reference's bars too. One that nobody asked for must not stop the book if they cannot be read. */
async function historiesFor(
  positions: readonly Position[],
  files: readonly string[],
  flags: FileFlags,
  reference?: string,
): ReturnType<typeof loadHistories> {
  const needed = positions.map(({ symbol }) => optionNamed(symbol)?.root ?? symbol);
  const symbol = flags.symbol === undefined ? undefined : list(flags.symbol);
  const named = { ...flags, symbol };
  if (reference !== undefined) return loadHistories(files, named, [...needed, reference]);
  return loadHistories(files, named, needed, USUAL_REFERENCES).catch((error: unknown) => {
    if (!(error instanceof InputError) || files.includes('-')) throw error;
    return loadHistories(files, named, needed);
  });
}

function checkAgainstFlags({ view = 'model', since }: BookOptions, flags: FileFlags): void {
  if (view !== 'model' && flags.marketQuotes === undefined)
    throw new InputError(`--view ${view} needs the market's quotes. Give --market-quotes FILE.`);
  const calendar = calendarFromFlags(flags);
  if (
    since !== undefined &&
    flags.at !== undefined &&
    parseMoment(since, calendar) > parseTime(flags.at, calendar)
  )
    throw new InputError(`--since ${since} is after --at ${flags.at}. A date alone means that day's close.`);
}

/** The book that a server would give on the same inputs. */
export async function riskFromFiles(
  positions: readonly Position[],
  options: BookOptions,
  files: readonly string[],
  flags: FileFlags,
): Promise<Risk> {
  checkAgainstFlags(options, flags);
  const { calendar, histories } = await historiesFor(positions, files, flags, options.reference);
  const known = histories.map(({ symbol }) => symbol);
  const { byUnderlying, leftOut, reference } = planBook(positions, known, options.reference);
  if (options.reference !== undefined && reference === undefined && byUnderlying.size > 0)
    throw new InputError(
      `There are no bars of the reference ${excerpt(options.reference)}. Add them with --bars.`,
    );

  const heldOn = (symbol: string): Position[] => byUnderlying.get(symbol) ?? [];
  const wanted = histories.filter(({ symbol }) => byUnderlying.has(symbol));
  const { at, symbols } = await loadOutlooks(
    wanted,
    calendar,
    flags,
    ({ symbol }) => heldOn(symbol).length > 0,
  );
  const parts = symbols.map(({ symbol, outlook, fault, marketQuotes }) => {
    const query = { ...options, positions: heldOn(symbol) };
    if (fault !== undefined) return refusedPart(symbol, query, fault);
    return outlook
      ? bookPart(outlook, query, marketQuotes)
      : { underlyings: [], leftOut: planBook(query.positions, []).leftOut };
  });
  const risk = bookCombiner(options)([...parts, { underlyings: [], leftOut }], reference);
  if (at === undefined) return risk;
  const underlyings = risk.underlyings.map((each) => ({
    ...each,
    status: freshness({ calendar, newestBarEnd: Date.parse(each.time), now: at }),
  }));
  return { ...risk, underlyings };
}
