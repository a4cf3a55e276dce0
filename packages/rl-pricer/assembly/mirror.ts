// Where a step's moves are large beside the spread of the paths, as over the night after a day's last bars, a few
// large moves tilt the learned value, and that tilt is noise in today's delta. If paths scale with spot, each return
// is as likely from the price opposite, so the regression also sees it there, and the tilts cancel.
// Now, the paths have no spread at all, and the noise is the sample's skew. So the return itself is mirrored.
import { INTERVALS, knot, pathsCoincide, relativeSpread, typicalMove } from './basis';

/** The paths × (spread / move)² from which a step's own tilt is trusted in full. */
const TRUSTED: f32 = 2000;

/** The weight of mirrored paths beside real ones. After the first step, it falls to 0 as paths are added. */
export function mirrorWeight(basis: usize, nextBasis: usize, count: i32): f32 {
  if (pathsCoincide(basis)) return 1;
  const spread = relativeSpread(basis, nextBasis);
  const trust = min<f32>((f32(count) * spread * spread) / TRUSTED, 1);
  return (1 - trust) / (1 + trust);
}

function medianSquared(basis: usize): f32 {
  return knot(basis, INTERVALS >> 1) * knot(basis, (INTERVALS + 1) >> 1);
}

/** The product of a price after the first step and its image. A driftless price has a median below its start. */
function firstProduct(basis: usize, nextBasis: usize): f32 {
  const move = typicalMove(basis, nextBasis);
  // Paths also coincide after steps with no variance. Then they lie in the middle of the knots, not at the first.
  const startSquared: f32 = knot(basis, 0) == 1 ? 1 : medianSquared(basis);
  return startSquared * Mathf.exp(-move * move);
}

/** Widens the basis after the first step, so that it holds the mirrored returns too. */
export function coverFirstImages(basis: usize, nextBasis: usize): void {
  const product = firstProduct(basis, nextBasis);
  const low = knot(nextBasis, 0);
  const high = knot(nextBasis, INTERVALS);
  store<f32>(nextBasis, min(low, product / high));
  store<f32>(nextBasis + 4 * INTERVALS, max(high, product / low));
}

function within(basis: usize, prices: v128): v128 {
  return f32x4.pmin(f32x4.pmax(prices, f32x4.splat(knot(basis, 0))), f32x4.splat(knot(basis, INTERVALS)));
}

/** Reflects each log price about the median and keeps its return, or at the first step reflects the return. */
export function mirrorPrices(
  basis: usize,
  nextBasis: usize,
  count: i32,
  prices: usize,
  nextPrices: usize,
  images: usize,
  nextImages: usize,
): void {
  const isFirst = pathsCoincide(basis);
  const product = f32x4.splat(isFirst ? firstProduct(basis, nextBasis) : medianSquared(basis));
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const price = v128.load(prices + at);
    const next = v128.load(nextPrices + at);
    const image = isFirst ? price : within(basis, f32x4.div(product, price));
    const nextImage = isFirst ? f32x4.div(product, next) : f32x4.mul(image, f32x4.div(next, price));
    v128.store(images + at, image);
    v128.store(nextImages + at, within(nextBasis, nextImage));
  }
}

/** Least squares weighs a row by the square of what it is scaled by. */
export function weighSplines(splines: usize, count: i32, weight: f32): void {
  const scale = f32x4.splat(sqrt(weight));
  for (let at = splines; at < splines + usize(count) * 16; at += 16) {
    v128.store(at, f32x4.mul(v128.load(at), scale));
  }
}
