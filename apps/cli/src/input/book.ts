import { InputError } from '@bellwether/core-math';
import {
  type Risk,
  type UnderlyingRisk,
  USUAL_REFERENCES,
  bookCombiner,
  bookPart,
  parseMoment,
  planBook,
  refusedPart,
} from '@bellwether/engine';
import { freshness } from '@bellwether/feed';
import {
  type Calendar,
  type Position,
  excerpt,
  messagesAt,
  optionNamed,
  parseTime,
  warning,
} from '@bellwether/market';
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

/** The model knows only the bars' own time. By `now` they may be stale, and an option may have expired. */
function judgedAt(risk: UnderlyingRisk, calendar: Calendar, now: number): UnderlyingRisk {
  const status = freshness({ calendar, newestBarEnd: Date.parse(risk.time), now });
  const unsure = risk.positions
    .filter(({ contract }) => contract && Date.parse(contract.expiry) <= now)
    .map(({ symbol }) =>
      warning(
        'settlement-unsure',
        `${symbol} has expired, but the bars end at ${risk.time}. It is valued as it stood then, so the hedge may be wrong.`,
        { symbol },
      ),
    );
  if (unsure.length === 0) return { ...risk, status };
  const diagnostics = [...unsure, ...risk.diagnostics];
  return { ...risk, status, diagnostics, warnings: messagesAt('warning', diagnostics) };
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
    if (!outlook) return { underlyings: [], leftOut: planBook(query.positions, []).leftOut };
    const part = bookPart(outlook, query, marketQuotes);
    return at === undefined
      ? part
      : { ...part, underlyings: part.underlyings.map((each) => judgedAt(each, calendar, at)) };
  });
  return bookCombiner(options)([...parts, { underlyings: [], leftOut }], reference);
}
