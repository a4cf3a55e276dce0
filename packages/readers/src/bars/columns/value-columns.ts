import { type DecimalMark, readNumber } from '../../tables/cells/number.js';
import { cellAt, type Row } from '../../tables/rows/row.js';
import { shareOf } from '../../tables/votes.js';
import { type Price, PRICES } from './names.js';

export type PriceColumns = Readonly<Record<Price, number>>;

/** Where a row's values are, counting from 0. */
export interface ValueColumns extends PriceColumns {
  /** The columns whose sum is the volume. An index may have none. */
  readonly volume: readonly number[];
  readonly symbolColumn?: number;
  /** The symbol, where the header names it. */
  readonly symbol?: string;
}

/** The first rows of a table, from which its layout is worked out. */
export interface Sample {
  readonly rows: readonly Row[];
  readonly decimal: DecimalMark;
}

export function numbersIn({ rows, decimal }: Sample, column: number): number[] {
  return rows.map((row) => readNumber(cellAt(row, column), decimal));
}

export function lacksVolume(sample: Sample, { volume }: ValueColumns): boolean {
  return !volume.some((column) => numbersIn(sample, column).some((value) => value > 0));
}

/** The share of rows that these columns make a likely bar of: open and close in a range of less than threefold. */
export function shareInRange({ rows, decimal }: Sample, columns: PriceColumns): number {
  return shareOf(rows, (row) => {
    const [open, high, low, close] = PRICES.map((price) => readNumber(cellAt(row, columns[price]), decimal));
    return low <= Math.min(open, close) && Math.max(open, close) <= high && high < 3 * low;
  });
}

/** Whether volumes are the day's so far, not each bar's own: they all but always move one way. */
export function isRunningTotal(volumes: readonly number[]): boolean {
  const steps = volumes.slice(1).map((volume, row) => Math.sign(volume - volumes[row]));
  return steps.length >= 20 && [1, -1].some((way) => shareOf(steps, (step) => step === way) > 0.9);
}
