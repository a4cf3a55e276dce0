/**
 * Knots spread with the paths, so the further off a step is, the less it changes any function that they can show.
 * A block holds at `most` this share of the variance before it. Payoffs bend most at a segment's end, so there it
 * holds less: `atEnd` of the variance before it, and `ofRest` of what the segment has after it.
 */
const SHARE = { most: 0.05, atEnd: 0.005, ofRest: 0.3 };

/**
 * Groups a segment's steps into blocks, each of which is one regression, and returns the steps in each.
 * `before` is the variance up to the segment.
 */
export function blocksOf(variances: readonly number[], before: number): number[] {
  const blocks: number[] = [];
  let passed = variances.reduce((sum, variance) => sum + variance, before);
  let block = 0;
  let rest = 0;
  for (const variance of variances.toReversed()) {
    passed -= variance;
    const room = Math.min(SHARE.most * passed, SHARE.atEnd * passed + SHARE.ofRest * (rest - block));
    if (blocks.length > 0 && block + variance < room) {
      blocks[blocks.length - 1]++;
      block += variance;
    } else {
      blocks.push(1);
      block = variance;
    }
    rest += variance;
  }
  return blocks.reverse();
}
