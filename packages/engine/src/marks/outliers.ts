/** One strike's implied volatility, as a smile is fitted to it. */
export interface Point {
  /** Its place on an axis that counts deviations near the money. */
  readonly x: number;
  readonly logVol: number;
  /** The half-spread, as an error in `logVol`. */
  readonly error: number;
}

/** The usual size of the second derivative of log volatility, along that axis. */
export const CURVATURE = 0.25;
/** How far a good quote may stand from what its neighbours imply, in log volatility, beyond the spreads. */
const SLACK = 0.01;
/** Past this many, the quotes are not good with exceptions, and the fit's own weights must do. */
const MOST_OUTLIERS = 3;
/** Such a point keeps its place on the axis, and has no pull. */
const NO_WEIGHT = 1000;

/** The line through two points at a third, and how far their errors could move it. */
function lineAt(x: number, near: Point, far: Point): Omit<Point, 'x'> {
  const share = (x - near.x) / (far.x - near.x);
  return {
    logVol: near.logVol + share * (far.logVol - near.logVol),
    error: Math.abs(1 - share) * near.error + Math.abs(share) * far.error,
  };
}

/** How far a point lies outside all that its neighbours allow. A smooth curve runs between its chords and their extensions. */
function missOf(points: readonly Point[], index: number): number {
  const { x, logVol, error } = points[index];
  const pairs = [
    [index - 1, index + 1],
    [index - 1, index - 2],
    [index + 1, index + 2],
  ].filter((pair) => pair.every((each) => each >= 0 && each < points.length));
  const misses = pairs.map(([near, far]) => {
    const line = lineAt(x, points[near], points[far]);
    // A lone line does not bracket the curve, which may bend away from it.
    const bend = pairs.length > 1 ? 0 : CURVATURE * Math.abs((x - points[near].x) * (x - points[far].x));
    return { gap: logVol - line.logVol, allowed: error + line.error + SLACK + bend / 2 };
  });
  if (misses.length === 0) return 0;
  const above = Math.min(...misses.map(({ gap, allowed }) => gap - allowed));
  const below = Math.min(...misses.map(({ gap, allowed }) => -gap - allowed));
  return Math.max(above, below, 0);
}

/** Whether the other side of a strike agrees, and is exact enough for that to count against a miss of this size. */
function vouchesFor(twin: Point, point: Point, miss: number): boolean {
  return Math.abs(twin.logVol - point.logVol) <= twin.error + point.error && twin.error < miss / 2;
}

const totalMiss = (points: readonly Point[]): number =>
  points.reduce((sum, _, index) => sum + missOf(points, index), 0);

/**
 * The points, with any that contradicts its neighbours replaced by the other side of its strike, or else given no
 * weight. `twinOf` gives that other side, if it was quoted.
 */
export function withoutOutliers(
  points: readonly Point[],
  twinOf: (point: Point) => Point | undefined,
): Point[] {
  let trusted = points;
  for (let round = 0; round < MOST_OUTLIERS; round++) {
    const current = trusted;
    const misses = current.map((_, index) => missOf(current, index));
    const worst = misses.indexOf(Math.max(...misses));
    if (misses[worst] === 0) break;
    // A bad point makes its neighbours look bad too. The culprit is the one without which the rest agree.
    const mended = [worst, worst - 1, worst + 1, worst - 2, worst + 2]
      .filter((index) => index >= 0 && index < current.length)
      .flatMap((index) => {
        const suspect = current[index];
        const twin = twinOf(suspect);
        const swapped = twin ? [current.with(index, twin)] : [];
        if (twin && vouchesFor(twin, suspect, misses[worst])) return [];
        return current.length > 3 ? [...swapped, current.toSpliced(index, 1)] : swapped;
      })
      .map((each) => ({ points: each, miss: totalMiss(each) }))
      .sort((a, b) => a.miss - b.miss || b.points.length - a.points.length)
      .at(0);
    if (!mended || mended.miss >= totalMiss(current)) break;
    trusted = mended.points;
  }
  const byPlace = new Map(trusted.map((point) => [point.x, point]));
  return points.map((point) => byPlace.get(point.x) ?? { ...point, error: NO_WEIGHT });
}
