import { InputError } from '@bellwether/core-math';
import { excerpt, optionNamed } from '@bellwether/market';
import type { DecimalMark } from '../tables/cells/number.js';
import type { Report } from '../tables/report.js';
import { columnName } from './columns.js';
import { readAmount } from './figures.js';
import type { Holding } from './parse-position.js';
import type { PositionSection } from './position-rows.js';
import { isNegative } from './sides.js';

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Holds each position against the value that its row gives it. Some brokers show a short's value without a sign. */
export function checkValues(holdings: readonly Holding[], decimal: DecimalMark, report: Report): void {
  const priced = holdings.filter(({ position }) => !('reason' in position));
  const areSigned = priced.some(({ row }) => isNegative(row.value));
  for (const { row, layout, position } of priced) {
    const value = readAmount(row.value, decimal);
    const place = `${report.unit} ${row.line}`;
    const said = `${columnName(layout, layout.columns?.value ?? 0)} says ${excerpt(row.value)}`;
    if (value * position.quantity < 0) {
      const fault = `it is ${position.quantity < 0 ? 'short' : 'long'}, but ${said}`;
      if (areSigned)
        throw new InputError(
          `Bad position at ${place}: ${fault}. Give each short position a negative quantity and value.`,
        );
      if (isNegative(row.quantity)) report.warn('doubtful-sign', `Check the position at ${place}: ${fault}.`);
    }
    const shares = Math.abs(value / position.quantity / readAmount(row.price, decimal));
    if (Math.abs(shares - 100) < 1 && !optionNamed(position.symbol)) {
      throw new InputError(
        `Bad position at ${place}: ${said}, which is 100 times its price, as for an option. Give the contract's symbol.`,
      );
    }
  }
}

/**
 * Holds the rows above each total against it. A total may well be more, with cash that is not listed. One that is less
 * means that a short was taken as long, or that something was counted twice.
 */
export function checkTotals(
  { entries }: PositionSection,
  holdings: ReadonlyMap<number, Holding>,
  decimal: DecimalMark,
  report: Report,
): void {
  let values: number[] = [];
  let earlier = 0;
  for (const row of entries) {
    const value = readAmount(row.value, decimal);
    const quantity = row.role === 'cash' ? value : holdings.get(row.line)?.position.quantity;
    if (row.role !== 'total') {
      if (value && quantity !== undefined) values.push(quantity < 0 ? -Math.abs(value) : value);
      continue;
    }
    const own = sum(values);
    const excess = Math.min(own, own + earlier) - value;
    const slack = 1 + values.length;
    // A total of one symbol's lots, or of another currency's, is not of all the rows since the last.
    const isOfAll =
      !/^\S+ (sub)?total/i.test(row.symbol) ||
      /^(account|positions?|grand|overall|portfolio) /i.test(row.symbol);
    if (
      isOfAll &&
      values.length > 0 &&
      excess > slack + 0.001 * Math.abs(value) &&
      Math.abs(own + earlier - value) > slack
    ) {
      const fault = `The total at ${report.unit} ${row.line} is ${excerpt(row.value)}, but the rows above it come to ${own.toFixed(2)}`;
      if (values.some((each) => Math.abs(excess - 2 * each) < slack) || Math.abs(own - 2 * value) < slack) {
        throw new InputError(
          `${fault}, as when a short has no sign or lots repeat their total. Give each position once, and shorts as negative.`,
        );
      }
      report.warn('doubtful-sign', `${fault}. Check that each short position has its sign.`);
    }
    earlier += own;
    values = [];
  }
}
