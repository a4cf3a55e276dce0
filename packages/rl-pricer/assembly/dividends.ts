/** Replaces each price by the worth of a path's holdings, `cash` + `shares` × price. */
export function valueHoldings(count: i32, shares: usize, cash: usize, prices: usize): void {
  const bytes = usize(count) * 4;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const stock = f32x4.mul(v128.load(shares + at), v128.load(prices + at));
    v128.store(prices + at, f32x4.add(v128.load(cash + at), stock));
  }
  // The next step's prices follow at once, so nothing may be written past the end.
  for (; at < bytes; at += 4)
    store<f32>(prices + at, load<f32>(cash + at) + load<f32>(shares + at) * load<f32>(prices + at));
}
