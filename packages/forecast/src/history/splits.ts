import { quantile } from '@bellwether/core-math';
import type { Bar, MarketEvent } from '@bellwether/market';

/** How far, in logs, the market's own move may blur a split's ratio. */
const TOLERANCE = 0.08;
/** A real jump is at most this many times the range that the stock trades in before and after it. */
const MAX_JUMP_IN_RANGES = 6;
/** The smallest split that is looked for, 5-for-4, less some blur. Below it, news is far likelier. */
const LEAST_JUMP = Math.log(1.18);
/** After news of that size, the opening bar's range or volume is at least this many times the usual. */
const LIVELY_OPEN = 3;
const OPENS_COMPARED = 10;

type Sessions = readonly (readonly Bar[])[];

/** The bars before `time` are to be multiplied by `factor`. */
export interface Rescaling {
  readonly time: number;
  readonly factor: number;
}

/**
 * Where the bars still show the jump of a known split. Raw bars show it on the day, adjusted ones nowhere, and a mix
 * of the two, as when a provider's history meets stored bars, wherever they meet.
 */
export function splitJumps(sessions: Sessions, events: readonly MarketEvent[]): Rescaling[] {
  const splits = events.flatMap(({ kind, time, value }) =>
    kind === 'split' && value && time > sessions[0][0].time
      ? { time, size: Math.abs(Math.log(value)), value }
      : [],
  );
  if (splits.length === 0) return [];
  const bars = sessions.flat();
  return bars.slice(1).flatMap(({ time, open }, index) => {
    const jump = Math.log(open / bars[index].close);
    const split = splits.find((each) => {
      if (each.time <= bars[index].time) return false;
      // A small split can be told from an ordinary night only on its own day, and by its sign.
      if (each.time <= time && Math.abs(jump + Math.log(each.value)) < Math.abs(jump)) return true;
      return (
        each.size > LEAST_JUMP && Math.abs(Math.abs(jump) - each.size) < Math.min(TOLERANCE, each.size / 4)
      );
    });
    return split ? { time, factor: Math.exp(Math.sign(jump) * split.size) } : [];
  });
}

/** Volume goes the other way, so that the money traded stays the same. */
export function rescale(bars: readonly Bar[], rescalings: readonly Rescaling[]): readonly Bar[] {
  if (rescalings.length === 0) return bars;
  return bars.map(({ time, open, high, low, close, volume }) => {
    const factor = rescalings.reduce(
      (product, each) => (time < each.time ? product * each.factor : product),
      1,
    );
    return {
      time,
      open: open * factor,
      high: high * factor,
      low: low * factor,
      close: close * factor,
      volume: volume / factor,
    };
  });
}

function opensQuietly(first: Bar, earlier: Sessions): boolean {
  const overUsual = (measure: (bar: Bar) => number): number => {
    const usual = Float64Array.from(earlier.slice(-OPENS_COMPARED), ([bar]) => measure(bar)).sort();
    return measure(first) / quantile(usual, 0.5) || 0;
  };
  // Whether or not the vendor adjusted the volume, one of these is as usual.
  const volume = Math.min(
    overUsual((bar) => bar.volume),
    overUsual((bar) => bar.volume * bar.close),
  );
  return (
    Math.max(
      overUsual(({ high, low }) => Math.log(high / low)),
      volume,
    ) < LIVELY_OPEN
  );
}

/**
 * The split, such as "4-for-1", that best explains the jump to a session's first bar, if one does. News, a crash or a
 * squeeze can move a price as far, but not with calm trading on both sides.
 */
export function suspectedSplit(earlier: Sessions, first: Bar, hasNews: boolean): string | undefined {
  const before = earlier[earlier.length - 1];
  const jump = Math.log(first.open / before[before.length - 1].close);
  if (Math.abs(jump) < LEAST_JUMP) return undefined;
  const dayBefore = Math.hypot(
    ...before.slice(1).map(({ close }, index) => Math.log(close / before[index].close)),
  );
  if (Math.abs(jump) < MAX_JUMP_IN_RANGES * Math.max(Math.log(first.high / first.low), dayBefore / 2))
    return undefined;

  const factor = Math.exp(Math.abs(jump));
  const miss = ([more, fewer]: number[]): number => Math.abs(Math.log((factor * fewer) / more));
  const [terms] = [
    [Math.round(factor), 1],
    [3, 2],
    [4, 3],
    [5, 4],
    [5, 2],
  ].sort((a, b) => miss(a) - miss(b));
  // Trading is often lively on the day of a large split, so there the ratio is evidence enough.
  const isPlain = terms[0] >= 1.5 * terms[1] && miss(terms) < TOLERANCE;
  if (!isPlain && (hasNews || !opensQuietly(first, earlier))) return undefined;
  return (jump < 0 ? terms : terms.toReversed()).join('-for-');
}
