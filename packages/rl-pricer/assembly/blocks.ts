// Within a block the hedge still changes at every step. It is the Itô-Taylor series h + h′ I₁ + h″ I₂ of the hedge
// function h at the block's start, where I₁ is the price's move so far and each I is the running sum of the one
// before times the next move. So over the block it gains h I₁ + h′ I₂ + h″ I₃.

/**
 * Reads a block's `start` and the `steps` rows from `rows` on. Writes the last of them to `end`, which may be the
 * first, and to `sums`, for each four paths, their I₂ and then their I₃.
 */
export function joinSteps(count: i32, steps: i32, start: usize, rows: usize, end: usize, sums: usize): void {
  const rowBytes = usize(count) * 4;
  const lastRow = rows + usize(steps - 1) * rowBytes;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const first = v128.load(start + at);
    let price = first;
    let second = f32x4.splat(0);
    let third = second;
    for (let row = rows; row <= lastRow; row += rowBytes) {
      const next = v128.load(row + at);
      const move = f32x4.sub(next, price);
      third = f32x4.add(third, f32x4.mul(second, move));
      second = f32x4.add(second, f32x4.mul(f32x4.sub(price, first), move));
      price = next;
    }
    v128.store(sums + 2 * at, second);
    v128.store(sums + 2 * at, third, 16);
  }
  memory.copy(end, lastRow, rowBytes);
}
