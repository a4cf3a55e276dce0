import type { Position } from '@bellwether/market';
import { type DecimalMark, readNumber } from '../tables/cells/number.js';
import type { PositionRow } from './position-rows.js';

/** Accountants write a negative number in brackets, or with its sign last. */
export function signFirst(amount: string): string {
  return amount
    .replace(/^\$?\((.*)\)$|^(.*\d)-$/, '-$1$2')
    .replace(/^[–—]/, '-')
    .replace(/^([+-])[ $€£]+/, '$1');
}

export const readAmount = (text: string, decimal: DecimalMark): number =>
  readNumber(signFirst(text), decimal);

/** A cost whose unit is in doubt counts only if it gives a price within this factor of today's. */
const PLAUSIBLE = { averageCost: 10, cost: 20 };

/** What a share cost, if the row says so in a unit that is sure. One of its `quantity` holds `multiplier` shares. */
export function entryPriceOf(
  row: PositionRow,
  quantity: number,
  multiplier: number | undefined,
  decimal: DecimalMark,
): Pick<Position, 'entryPrice'> {
  const read = (text: string): number => Math.abs(readAmount(text, decimal));
  const shares = Math.abs(quantity) * (multiplier ?? NaN);
  const price = read(row.value) / shares || read(row.price);
  const average = read(row.averageCost);
  const ofTotal = read(row.cost) / shares;
  const entryPrice = [
    read(row.entryPrice),
    multiplier === 1 || average / price < PLAUSIBLE.averageCost ? average : NaN,
    // A list that someone keeps may mean one share's cost by "cost basis".
    price / ofTotal < PLAUSIBLE.cost && !(shares > 2 && Math.abs(Math.log(read(row.cost) / price)) < 0.3)
      ? ofTotal
      : NaN,
  ].find((each) => each > 0 && each < 1e12);
  return entryPrice === undefined ? {} : { entryPrice: Number(entryPrice.toPrecision(12)) };
}
