// Moves every path one step on, four paths at a time. Arrays are padded to a multiple of four.

/** Memory from here on is the caller's. */
export const heapBase: usize = __heap_base;

const SLOT = memory.data(16, 16);

/** V8 builds a constant or a splat anew in every turn of a loop. What comes from memory, it keeps. */
function hoisted(vector: v128): v128 {
  v128.store(SLOT, vector);
  return v128.load(SLOT);
}

function floats(value: f32): v128 {
  return inline.always(hoisted(f32x4.splat(value)));
}

function integers(value: i32): v128 {
  return inline.always(hoisted(i32x4.splat(value)));
}

/**
 * Writes random bits that depend only on a path and a key, so that a path draws the same at the same time of day from one
 * bar to the next. The multipliers are those of Wellons's lowbias32 hash.
 */
function randomBits(count: i32, keyLow: i32, keyHigh: i32, drawn: usize): void {
  const golden = 0x9e3779b1;
  const stride = integers(4 * golden);
  const low = integers(keyLow);
  const high = integers(keyHigh);
  const first = integers(0x7feb352d);
  const second = integers(0x846ca68b);
  let paths = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(golden));
  for (let at = drawn; at < drawn + usize(count) * 4; at += 16) {
    let bits = v128.xor(paths, low);
    bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), first);
    bits = i32x4.mul(i32x4.add(v128.xor(bits, i32x4.shr_u(bits, 15)), high), second);
    v128.store(at, v128.xor(bits, i32x4.shr_u(bits, 16)));
    paths = i32x4.add(paths, stride);
  }
}

/** Replaces each address by the four bytes there. */
function gather(count: i32, drawn: usize): void {
  for (let at = drawn; at < drawn + usize(count) * 4; at += 16) {
    store<i32>(at, load<i32>(load<usize>(at)));
    store<i32>(at, load<i32>(load<usize>(at, 4)), 4);
    store<i32>(at, load<i32>(load<usize>(at, 8)), 8);
    store<i32>(at, load<i32>(load<usize>(at, 12)), 12);
  }
}

/** Writes `table[random index]` for each path, from a table of 2^bits entries. */
export function draw(count: i32, keyLow: i32, keyHigh: i32, bits: i32, table: usize, drawn: usize): void {
  randomBits(count, keyLow, keyHigh, drawn);
  const start = integers(i32(table));
  for (let at = drawn; at < drawn + usize(count) * 4; at += 16)
    v128.store(at, i32x4.add(start, i32x4.shl(i32x4.shr_u(v128.load(at), 32 - bits), 2)));
  gather(count, drawn);
}

/**
 * Draws each path's price change from the 256 of its regime, then lets it leave for the other hidden state of the
 * same episode. Regimes 2e and 2e + 1 are episode e's, and each path has the chance of leaving either.
 */
export function imitate(
  count: i32,
  keyLow: i32,
  keyHigh: i32,
  changes: usize,
  evenLeaveChances: usize,
  oddLeaveChances: usize,
  regimes: usize,
  drawn: usize,
): void {
  randomBits(count, keyLow, keyHigh, drawn);
  const start = integers(i32(changes));
  const lowBits = integers(0xffffff);
  const toUniform = floats(1.0 / 0x1000000);
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const bits = v128.load(drawn + at);
    const regime = v128.load(regimes + at);
    const isOdd = i32x4.shr_s(i32x4.shl(regime, 31), 31);
    const chances = v128.bitselect(v128.load(oddLeaveChances + at), v128.load(evenLeaveChances + at), isOdd);
    const uniform = f32x4.mul(f32x4.convert_i32x4_s(v128.and(bits, lowBits)), toUniform);
    v128.store(regimes + at, v128.xor(regime, i32x4.shr_u(f32x4.lt(uniform, chances), 31)));
    const outcome = v128.or(i32x4.shl(regime, 8), i32x4.shr_u(bits, 24));
    v128.store(drawn + at, i32x4.add(start, i32x4.shl(outcome, 2)));
  }
  gather(count, drawn);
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
  const one = floats(1);
  const half = floats(0.5);
  const minusOne = floats(-1);
  const deviations = floats(deviation);
  const centres = floats(centre);
  const scales = floats(scale);
  const fastsKept = floats(fastKept);
  const fastsPerChange = floats(fastPerChange);
  const slowsKept = floats(slowKept);
  const slowsPerChange = floats(slowPerChange);
  for (let at: usize = 0; at < usize(count) * 4; at += 16) {
    const change = f32x4.mul(f32x4.sub(v128.load(drawn + at), centres), scales);
    const fast = v128.load(fasts + at);
    const slow = v128.load(slows + at);
    v128.store(fasts + at, f32x4.add(f32x4.mul(fast, fastsKept), f32x4.mul(change, fastsPerChange)));
    v128.store(slows + at, f32x4.add(f32x4.mul(slow, slowsKept), f32x4.mul(change, slowsPerChange)));
    // exp(2y) as (1 + y + y² / 2)², which rises with y from -1 on.
    const y = f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.add(fast, slow), half), minusOne), one);
    const root = f32x4.add(f32x4.add(one, y), f32x4.mul(y, f32x4.mul(y, half)));
    const vol = f32x4.mul(f32x4.mul(deviations, v128.load(factors + at)), f32x4.mul(root, root));
    v128.store(nextPrices + at, f32x4.mul(vol, f32x4.sub(change, f32x4.mul(half, vol))));
  }
  grow(count, prices, nextPrices);
}

/** Turns log returns into prices. It is a loop of its own, because the processor overlaps short chains of arithmetic better than long ones. */
function grow(count: i32, prices: usize, nextPrices: usize): void {
  const one = floats(1);
  const half = floats(0.5);
  const two = floats(2);
  const quarter = floats(0.25);
  const sixth = floats(1.0 / 6);
  const twentyFourth = floats(1.0 / 24);
  const minusOne = floats(-1);
  const lowest = floats(1e-9);
  const highest = floats(1e9);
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
