// Moves every path one step on, four paths at a time. Arrays are padded to a multiple of four.

/** Memory from here on is the caller's. */
export const heapBase: usize = __heap_base;

/**
 * Random bits that depend only on a path and a key, so that a path draws the same at the same time of day from one
 * bar to the next. The multipliers are those of Wellons's lowbias32 hash.
 */
function randomBits(firstPath: i32, keyLow: i32, keyHigh: i32): v128 {
  const paths = i32x4.add(i32x4.splat(firstPath), i32x4(0, 1, 2, 3));
  let bits = v128.xor(i32x4.mul(paths, i32x4.splat(0x9e3779b1)), i32x4.splat(keyLow));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x7feb352d));
  bits = i32x4.add(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(keyHigh));
  bits = i32x4.mul(bits, i32x4.splat(0x846ca68b));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

function gather(table: usize, indices: v128): v128 {
  const at = i32x4.add(i32x4.shl(indices, 2), i32x4.splat(i32(table)));
  let entries = v128.load32_zero(i32x4.extract_lane(at, 0));
  entries = v128.load32_lane(i32x4.extract_lane(at, 1), entries, 1);
  entries = v128.load32_lane(i32x4.extract_lane(at, 2), entries, 2);
  return v128.load32_lane(i32x4.extract_lane(at, 3), entries, 3);
}

/** Writes `table[random index]` for each path, from a table of 2^bits entries. */
export function draw(count: i32, keyLow: i32, keyHigh: i32, bits: i32, table: usize, drawn: usize): void {
  for (let path = 0; path < count; path += 4) {
    const indices = i32x4.shr_u(inline.always(randomBits(path, keyLow, keyHigh)), 32 - bits);
    v128.store(drawn + 4 * path, inline.always(gather(table, indices)));
  }
}

/**
 * Draws each path's price change from the 256 of its regime, then lets it leave for the other hidden state of the
 * same episode. Regimes 2e and 2e + 1 are episode e's.
 */
export function imitate(
  count: i32,
  keyLow: i32,
  keyHigh: i32,
  changes: usize,
  leaveChances: usize,
  regimes: usize,
  drawn: usize,
): void {
  const lowBits = i32x4.splat(0xffffff);
  const toUniform = f32x4.splat(1.0 / 0x1000000);
  for (let path = 0; path < count; path += 4)
    v128.store(drawn + 4 * path, inline.always(randomBits(path, keyLow, keyHigh)));
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const own = regimes + at;
    const to = drawn + at;
    let chances = v128.load32_zero(leaveChances + 4 * load<usize>(own));
    chances = v128.load32_lane(leaveChances + 4 * load<usize>(own, 4), chances, 1);
    chances = v128.load32_lane(leaveChances + 4 * load<usize>(own, 8), chances, 2);
    chances = v128.load32_lane(leaveChances + 4 * load<usize>(own, 12), chances, 3);
    const uniform = f32x4.mul(f32x4.convert_i32x4_s(v128.and(v128.load(to), lowBits)), toUniform);
    const next = v128.xor(v128.load(own), i32x4.shr_u(f32x4.lt(uniform, chances), 31));
    inline.always(pick(changes, own, to));
    inline.always(pick(changes, own + 4, to + 4));
    inline.always(pick(changes, own + 8, to + 8));
    inline.always(pick(changes, own + 12, to + 12));
    v128.store(own, next);
  }
}

/** Replaces a path's random bits by the change of its regime that the highest eight name. */
function pick(changes: usize, regime: usize, bits: usize): void {
  store<i32>(bits, load<i32>(changes + (load<usize>(regime) << 10) + 4 * usize(load<u8>(bits, 3))));
}

/**
 * Applies the drawn values, as changes = (drawn - centre) × scale: price × exp(vol × change - vol² / 2), with
 * vol = deviation × factor × exp(fast + slow). Then those two parts of the leverage effect fade, and take in the change.
 */
export function move(
  count: i32,
  deviation: f32,
  centre: f32,
  scale: f32,
  fastKept: f32,
  fastPerChange: f32,
  slowKept: f32,
  slowPerChange: f32,
  drawn: usize,
  factors: usize,
  fasts: usize,
  slows: usize,
  prices: usize,
  nextPrices: usize,
): void {
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  const minusOne = f32x4.splat(-1);
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const change = f32x4.mul(f32x4.sub(v128.load(drawn + at), f32x4.splat(centre)), f32x4.splat(scale));
    const fast = v128.load(fasts + at);
    const slow = v128.load(slows + at);
    // exp(2y) as (1 + y + y² / 2)², which rises with y from -1 on.
    const y = f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.add(fast, slow), half), minusOne), one);
    const root = f32x4.add(f32x4.add(one, y), f32x4.mul(y, f32x4.mul(y, half)));
    const vol = f32x4.mul(f32x4.mul(f32x4.splat(deviation), v128.load(factors + at)), f32x4.mul(root, root));
    v128.store(nextPrices + at, f32x4.mul(vol, f32x4.sub(change, f32x4.mul(half, vol))));
    v128.store(fasts + at, inline.always(fade(fast, fastKept, change, fastPerChange)));
    v128.store(slows + at, inline.always(fade(slow, slowKept, change, slowPerChange)));
  }
  grow(count, prices, nextPrices);
}

/** Turns log returns into prices. It is a loop of its own, because the processor overlaps short chains of arithmetic better than long ones. */
function grow(count: i32, prices: usize, nextPrices: usize): void {
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  const two = f32x4.splat(2);
  const quarter = f32x4.splat(0.25);
  const sixth = f32x4.splat(1.0 / 6);
  const twentyFourth = f32x4.splat(1.0 / 24);
  const minusOne = f32x4.splat(-1);
  const lowest = f32x4.splat(1e-9);
  const highest = f32x4.splat(1e9);
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    // exp(x) - 1 from a series at x / 4, doubled twice. Small returns keep their digits, and prices stay positive.
    const x = f32x4.pmin(f32x4.pmax(f32x4.mul(v128.load(nextPrices + at), quarter), minusOne), one);
    const square = f32x4.mul(x, x);
    const rest = f32x4.add(f32x4.add(half, f32x4.mul(x, sixth)), f32x4.mul(square, twentyFourth));
    let growth = f32x4.add(x, f32x4.mul(square, rest));
    growth = f32x4.mul(growth, f32x4.add(two, growth));
    growth = f32x4.mul(growth, f32x4.add(two, growth));
    const price = v128.load(prices + at);
    v128.store(
      nextPrices + at,
      f32x4.pmin(f32x4.pmax(f32x4.add(price, f32x4.mul(price, growth)), lowest), highest),
    );
  }
}

function fade(part: v128, kept: f32, change: v128, perChange: f32): v128 {
  return f32x4.add(f32x4.mul(part, f32x4.splat(kept)), f32x4.mul(change, f32x4.splat(perChange)));
}
