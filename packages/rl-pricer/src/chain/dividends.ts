import { type Market, paidBy } from './carry.js';
import { addresses, kernel } from './kernel.js';
import type { KernelSegment, Segment } from './segment.js';

function pay(shares: Float32Array, cash: Float32Array, worth: Float32Array, amount: number): void {
  for (let path = 0; path < worth.length; path++) {
    const stock = worth[path] - cash[path];
    const paid = Math.min(amount, stock);
    if (paid > 0) shares[path] *= 1 - paid / stock;
    cash[path] += paid;
  }
}

/**
 * Makes paths of a stock that pays nothing into those of one that does. On an ex-date the dividend leaves the stock,
 * and from then on it is cash that no longer moves. A stock that has fallen below its dividend pays all that it has.
 */
export function* payDividends(
  segments: Iterable<Segment>,
  market: Market,
  count: number,
): Generator<KernelSegment> {
  /** What each path's first share has become: fewer shares, and then the dividends as cash. */
  const holdings = new Float32Array(2 * count).fill(1, 0, count);
  let worth: Float32Array = new Float32Array(count).fill(1);
  let paid = 0;
  for (const segment of segments) {
    yield {
      ...segment,
      write(prices, spare) {
        segment.write(prices);
        spare.set(holdings);
        const shares = spare.subarray(0, count);
        const cash = spare.subarray(count, 2 * count);
        for (let step = 0; step < segment.years.length; step++) {
          const due = paidBy(market, segment.years[step]);
          if (due > paid) pay(shares, cash, worth, due - paid);
          paid = due;
          worth = prices.subarray(step * count, (step + 1) * count);
          if (paid > 0) kernel().exports.valueHoldings(count, ...addresses(shares, cash, worth));
        }
        holdings.set(spare.subarray(0, 2 * count));
        worth = worth.slice();
      },
    };
  }
}
