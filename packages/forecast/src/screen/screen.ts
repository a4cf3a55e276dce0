import { BAR_MS, type Bar, type Session } from '@bellwether/market';
import { BARS_BEFORE, LEAST_TOLERANCE, toleranceFor, usualRange } from './tolerance.js';

type Print = 'open' | 'high' | 'low' | 'close';

/** What the screen made of one bar. Only a `jump` is kept as it came: nothing has taken it back. */
export type Finding =
  | { readonly kind: Print | 'bar' | 'filler'; readonly bar: Bar }
  | { readonly kind: 'jump'; readonly bar: Bar; readonly from: number };

export interface Screened {
  readonly bars: readonly Bar[];
  readonly findings: readonly Finding[];
}

/** A session's bars, and those either side as far as they are known. */
export interface SessionInContext {
  readonly session: Session;
  readonly bars: readonly Bar[];
  readonly before?: readonly Bar[];
  readonly after?: readonly Bar[];
  /** Whether the symbol has shown any volume so far. An index never does. */
  readonly hasVolume: boolean;
}

/** Up to this many bars in a row may be on another scale, as when a feed slips into cents. */
const LONGEST_RUN = 12;
/** A real move of this size within one bar is rare enough to be pointed out for as long as it counts. */
const RARE_JUMP = Math.log(2);

const median = (prices: number[]): number => prices.sort((a, b) => a - b)[prices.length >> 1];

const isFlat = ({ high, low, volume }: Bar): boolean => volume === 0 && high === low;

/** At a new price, a flat bar may be an index's, or a closing auction whose volume the vendor leaves out. */
function isFillerAfter(before: Bar | undefined, bar: Bar, hasVolume: boolean, { close }: Session): boolean {
  const isAuction = bar.time + BAR_MS === close && before !== undefined && !isFlat(before);
  return isFlat(bar) && (bar.close === before?.close || (hasVolume && !isAuction));
}

/** How far, in logs, a print stands from one price, if it stands at least a `share` of that beyond another too. */
function spike(print: number, from: number, backTo: number, share = 0.5): number {
  const out = Math.log(print / from);
  return Math.log(print / backTo) / out >= share ? Math.abs(out) : 0;
}

/** Where the market stood just after a bar. One bad print among the next bars does not sway it. */
function priceAfter(bars: readonly Bar[], index: number): number | undefined {
  const next = bars.at(index + 1);
  const later = bars.at(index + 2);
  return next && later ? median([next.open, next.close, later.close]) : next?.open;
}

/** The number of bars from `index` on that the price jumps to and then back from, with no trading in between. */
function strayRun(bars: readonly Bar[], index: number, before: number, tolerance: number): number {
  // Every run starts with this open, so nearly all bars are cleared at once.
  if (Math.abs(Math.log(bars[index].open / before)) <= tolerance) return 0;
  for (let length = 1; length <= LONGEST_RUN && index + length < bars.length; length++) {
    const back = bars[index + length].open;
    const strays = bars.slice(index, index + length).flatMap(({ open, close }) => [open, close]);
    const away = Math.min(
      ...strays.map((print) => Math.min(spike(print, before, back), spike(print, back, before))),
    );
    // The longer the run, the likelier that it is the market, so it must stand further off.
    if (away > tolerance * length) return length;
  }
  return 0;
}

/** The bar with any bad print replaced by the nearest trade, and any lone wick by a usual one. */
function mend(
  bars: readonly Bar[],
  index: number,
  before: number | undefined,
  range: number,
  session: Session,
): { bar: Bar; kind?: Print } {
  const bar = bars[index];
  const tolerance = toleranceFor(range);
  const after = priceAfter(bars, index);
  const next = bars.at(index + 1);
  let { open, high, low, close } = bar;

  // Some feeds copy a close into the next open, so that backs it up only until the price is nearly all the way back.
  const takenBack = next && Math.abs(Math.log(next.open / close)) < tolerance / 4 ? 0.8 : 0.5;
  if (after !== undefined && next && spike(close, open, after, takenBack) > tolerance)
    close = next.time < session.close ? median([open, next.open, next.close]) : open;
  else if (spike(open, close, before ?? close) > tolerance && (before ?? after) !== undefined)
    open = before !== undefined && bars[index - 1].time >= session.open ? before : close;

  // A bar that really moves, or opens on a gap, has longer wicks. One with a bad print was widened to hold it.
  const move = Math.max(Math.abs(Math.log(close / open)), Math.abs(Math.log(open / (before ?? open))) / 2);
  const longest = open !== bar.open || close !== bar.close ? tolerance / 2 : Math.max(tolerance, 2 * move);
  const top = Math.max(open, close);
  const bottom = Math.min(open, close);
  high = Math.log(high / top) > longest ? top * Math.exp(range / 4) : Math.max(high, top);
  low = Math.log(bottom / low) > longest ? bottom * Math.exp(-range / 4) : Math.min(low, bottom);

  const mended = { ...bar, open, high, low, close };
  // Vendors round each price apart, so a close may lie a hair outside its range.
  const kind = (['close', 'open', 'high', 'low'] as const).find(
    (field) => Math.abs(Math.log(mended[field] / bar[field])) > LEAST_TOLERANCE / 4,
  );
  return kind ? { bar: mended, kind } : { bar };
}

/** Finds the bars and prints of a session that are not the market. It looks ahead only at bars that have ended. */
export function screenSession({
  session,
  bars: own,
  before = [],
  after = [],
  hasVolume,
}: SessionInContext): Screened {
  const isOwn = ({ time }: Bar): boolean => session.open <= time && time < session.close;
  const findings: Finding[] = [];
  const bars = [...before.slice(-BARS_BEFORE), ...own, ...after.slice(0, LONGEST_RUN)].filter(
    (bar, index, all) => {
      const isFiller = isFillerAfter(index > 0 ? all[index - 1] : undefined, bar, hasVolume, session);
      if (isFiller && isOwn(bar)) findings.push({ kind: 'filler', bar });
      return !isFiller;
    },
  );

  const kept: Bar[] = [];
  for (let index = 0; index < bars.length; index++) {
    const bar = bars[index];
    const last = kept.at(-1)?.close;
    if (Math.max(bar.high, last ?? 0) / Math.min(bar.low, last ?? Infinity) < 1 + LEAST_TOLERANCE) {
      kept.push(bar);
      continue;
    }
    const range = usualRange(bars, index, kept.at(-1));
    const tolerance = toleranceFor(range);
    const strays = last === undefined ? 0 : strayRun(bars, index, last, tolerance);
    if (strays > 0) {
      findings.push(
        ...bars.slice(index, index + strays).map((each) => ({ kind: 'bar' as const, bar: each })),
      );
      index += strays - 1;
      continue;
    }
    const { bar: mended, kind } = mend(bars, index, last, range, session);
    if (kind) findings.push({ kind, bar });
    const from = last !== undefined && isOwn(kept[kept.length - 1]) ? last : mended.open;
    if (
      Math.abs(Math.log(mended.close / from)) >
      (index === bars.length - 1 ? tolerance : Math.max(RARE_JUMP, tolerance))
    )
      findings.push({ kind: 'jump', bar, from });
    kept.push(mended);
  }
  return { bars: kept.filter(isOwn), findings: findings.filter(({ bar }) => isOwn(bar)) };
}
