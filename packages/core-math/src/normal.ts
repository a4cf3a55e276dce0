const INVERSE_ROOT_TWO_PI = 1 / Math.sqrt(2 * Math.PI);

/** Beyond this many standard deviations the density is below the smallest double. */
const UNDERFLOW = 39;
const TABLE_END = 8;
const TABLE_STEP = 1 / 16;

/** Mills' ratio R(x) = (1 − Φ(x)) / φ(x) by Laplace's continued fraction, exact to rounding from x = 8. */
function farMillsRatio(x: number): number {
  let denominator = x;
  for (let depth = 18; depth > 0; depth--) denominator = x + depth / denominator;
  return 1 / denominator;
}

/** R(x + step) from R(x), by the Taylor series that R′ = xR − 1 generates. */
function shiftMillsRatio(x: number, ratio: number, step: number): number {
  let earlier = ratio;
  let term = (x * ratio - 1) * step;
  let change = term;
  for (let order = 2; Math.abs(term) + Math.abs(earlier) > 1e-17; order++) {
    const next = (x * term + step * earlier) * (step / order);
    earlier = term;
    term = next;
    change += next;
  }
  return ratio + change;
}

/** Built from the far end, because rounding errors die out in that direction and grow in the other. */
function tabulateMillsRatio(): Float64Array {
  const table = new Float64Array(TABLE_END / TABLE_STEP + 1);
  table[table.length - 1] = farMillsRatio(TABLE_END);
  for (let i = table.length - 1; i > 0; i--) {
    table[i - 1] = shiftMillsRatio(i * TABLE_STEP, table[i], -TABLE_STEP);
  }
  return table;
}

const millsTable = tabulateMillsRatio();

function millsRatio(x: number): number {
  if (!(x <= TABLE_END)) return farMillsRatio(x);
  const nearest = Math.round(x / TABLE_STEP);
  return shiftMillsRatio(nearest * TABLE_STEP, millsTable[nearest], x - nearest * TABLE_STEP);
}

/** The standard normal density φ. */
export function normalPdf(x: number): number {
  if (Math.abs(x) < 4) return INVERSE_ROOT_TWO_PI * Math.exp((-x * x) / 2);
  if (Math.abs(x) > UNDERFLOW) return 0;
  // Rounding x² would cost three digits in the tail. The square of a single-precision number is exact.
  const head = Math.fround(x);
  return INVERSE_ROOT_TWO_PI * Math.exp((-head * head) / 2) * Math.exp(((head - x) * (head + x)) / 2);
}

/** The standard normal distribution function Φ, with a relative error under 1e-14 all along the lower tail. */
export function normalCdf(x: number): number {
  if (x === 0) return 0.5;
  const tail = Math.abs(x) > UNDERFLOW ? 0 : normalPdf(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** Φ⁻¹: Hastings' approximation (good to 3e-3), polished by Halley's method. NaN outside [0, 1]. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0.5) return 0;
  if (p === 0) return -Infinity;
  const t = Math.sqrt(-2 * Math.log(p));
  let x = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  for (let polish = 0; polish < 3; polish++) {
    const newtonStep = (normalCdf(x) - p) / normalPdf(x);
    x -= newtonStep / (1 + (x * newtonStep) / 2);
  }
  return x;
}
