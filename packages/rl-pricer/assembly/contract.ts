// The only work that a contract does over all the paths. `side` is 1 for a call and -1 for a put.

/** What the hedge of a portfolio of basis payoffs gained on one path, in four parts. */
function gainsOn(row: usize, weights: usize): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(row), v128.load(weights)),
      f32x4.mul(v128.load(row, 16), v128.load(weights, 16)),
    ),
    f32x4.add(
      f32x4.mul(v128.load(row, 32), v128.load(weights, 32)),
      f32x4.mul(v128.load(row, 48), v128.load(weights, 48)),
    ),
  );
}

function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** The gains of four paths, each with its own portfolio. */
function gainsOnFour(rows: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  return addPairs(
    addPairs(inline.always(gainsOn(rows, a)), inline.always(gainsOn(rows + 64, b))),
    addPairs(inline.always(gainsOn(rows + 128, c)), inline.always(gainsOn(rows + 192, d))),
  );
}

/** Follows a portfolio's hedge along every path, and writes what it costs there: the payoff less the gains. */
export function followHedge(
  strike: f32,
  side: f32,
  count: i32,
  weights: usize,
  prices: usize,
  gains: usize,
  costs: usize,
): void {
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const moneyness = f32x4.mul(f32x4.splat(side), f32x4.sub(v128.load(prices + at), f32x4.splat(strike)));
    const gained = inline.always(gainsOnFour(gains + 16 * at, weights, weights, weights, weights));
    v128.store(costs + at, f32x4.sub(f32x4.pmax(moneyness, f32x4.splat(0)), gained));
  }
}

/**
 * Lets the holder exercise at one date. `terms` holds the payoff's slope and intercept, then the lowest and highest
 * price of exercise for each half of the paths. `weights` holds the portfolio that is hedged up to this date, then
 * what this date added to it. A path that stops costs its payoff less the gains so far, and any other path's
 * cost allows for the addition.
 */
export function stopPaths(
  count: i32,
  terms: usize,
  weights: usize,
  prices: usize,
  gains: usize,
  costs: usize,
): void {
  const middle = count >> 1;
  const slope = v128.load32_splat(terms);
  const intercept = v128.load32_splat(terms, 4);
  let low = v128.load32_splat(terms, 8);
  let high = v128.load32_splat(terms, 12);
  for (let path = 0; path < count; path += 4) {
    const at: usize = 4 * path;
    // The second half has bounds of its own, and may start within a group of four.
    if (abs(path - middle) < 4) {
      const inFirstHalf = i32x4.lt_s(i32x4.add(i32x4.splat(path), i32x4(0, 1, 2, 3)), i32x4.splat(middle));
      low = v128.bitselect(low, v128.load32_splat(terms, 16), inFirstHalf);
      high = v128.bitselect(high, v128.load32_splat(terms, 20), inFirstHalf);
    }
    const price = v128.load(prices + at);
    const stops = v128.and(f32x4.gt(price, low), f32x4.lt(price, high));
    const goOn = ~i32x4.bitmask(stops);
    const gained = inline.always(
      gainsOnFour(
        gains + 16 * at,
        weights + ((goOn & 1) << 6),
        weights + ((goOn & 2) << 5),
        weights + ((goOn & 4) << 4),
        weights + ((goOn & 8) << 3),
      ),
    );
    const payoff = f32x4.add(f32x4.mul(slope, price), intercept);
    v128.store(costs + at, f32x4.sub(v128.bitselect(payoff, v128.load(costs + at), stops), gained));
  }
}

/** Writes three doubles: the sums of the cost, of its square, and of its squared change from path to path. */
export function sumCosts(count: i32, costs: usize, result: usize): void {
  let sums = f64x2.splat(0);
  let squares = sums;
  let changes = sums;
  const end = costs + usize(count) * 4;
  // Pairs are counted from the end, so an odd count leaves the first path over.
  for (let at = costs + usize(count & 1) * 4; at < end; at += 8) {
    const pair = f64x2.promote_low_f32x4(v128.load64_zero(at));
    const before = at > costs ? v128.load64_zero(at - 4) : v128.load32_splat(at);
    const change = f64x2.sub(pair, f64x2.promote_low_f32x4(before));
    sums = f64x2.add(sums, pair);
    squares = f64x2.add(squares, f64x2.mul(pair, pair));
    changes = f64x2.add(changes, f64x2.mul(change, change));
  }
  const over = count & 1 ? f64(load<f32>(costs)) : 0;
  store<f64>(result, over + f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1));
  store<f64>(result, over * over + f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1), 8);
  store<f64>(result, f64x2.extract_lane(changes, 0) + f64x2.extract_lane(changes, 1), 16);
}
