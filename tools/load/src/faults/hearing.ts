/** A chain as one subscriber got it. All times of arrival are by `performance.now()`. */
export interface Heard {
  readonly at: number;
  readonly barEnd: number;
  readonly status: string;
}

export interface Period {
  readonly from: number;
  readonly to: number;
}

export const countBackwards = (heard: readonly Heard[]): number =>
  heard.filter(({ barEnd }, index) => index > 0 && barEnd < heard[index - 1].barEnd).length;

/** The longest wait, within a period, for the chain of a later bar that is not `stale`. */
export function longestWait(heard: readonly Heard[], { from, to }: Period): number {
  let longest = 0;
  let since = from;
  let newest = -Infinity;
  for (const { at, barEnd, status } of heard) {
    if (at > to || status === 'stale' || barEnd <= newest) continue;
    newest = barEnd;
    longest = Math.max(longest, at - since);
    since = Math.max(at, from);
  }
  return Math.max(longest, to - since);
}

/**
 * The longest that a chain stood as `live` after a later bar was acknowledged.
 *
 * @param muted When the subscriber's own gateway was frozen, and so could say nothing.
 */
export function longestLiveBehind(
  heard: readonly Heard[],
  acknowledged: readonly Omit<Heard, 'status'>[],
  muted: readonly Period[],
): number {
  const spells = heard.map(({ at, barEnd, status }, index) => {
    const overtaken = acknowledged.find((bar) => bar.barEnd > barEnd);
    if (status !== 'live' || !overtaken) return 0;
    const until = heard.at(index + 1)?.at ?? performance.now();
    const thaw = muted.findLast(({ from, to }) => from < Math.max(at, until) && to > overtaken.at)?.to;
    return until - Math.max(overtaken.at, thaw ?? 0);
  });
  return Math.max(0, ...spells);
}
