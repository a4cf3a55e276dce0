import { type Bar, excerpt, valueFault } from '@bellwether/market';
import { isBlank, isNumber, readNumber } from '../../tables/cells/number.js';
import { cellAt, type Row } from '../../tables/rows/row.js';
import type { Layout } from '../columns/layout.js';
import { PRICES } from '../columns/names.js';

type Values = Omit<Bar, 'time'>;

export type Reading =
  | { readonly verdict: 'sound' | 'widened' | 'noVolume'; readonly values: Values }
  | { readonly verdict: 'noTrades' }
  | { readonly verdict: 'bad'; readonly fault: string };

/** Vendors take the open and close from other trades than the range, and so may leave them this far outside it. */
const MAX_OVERSHOOT = 0.005;

function readVolume(row: Row, { volume, decimal, lacksVolume }: Layout): number {
  let sum = 0;
  for (const column of volume) sum += readNumber(cellAt(row, column), decimal);
  return lacksVolume && sum === -1 ? 0 : sum;
}

function shapeFault({ cells }: Row, layout: Layout): string | undefined {
  const needed = Math.max(layout.open, layout.high, layout.low, layout.close, ...layout.volume) + 1;
  if (cells.length < needed) return `it has ${cells.length} cells, not ${layout.width}`;
  // An unquoted 1,234 is two cells, and would pass for 1.
  const overflows = cells.slice(layout.width).some(isNumber);
  return overflows
    ? `it has ${cells.length} cells, not ${layout.width}, as when a number holds an unquoted comma`
    : undefined;
}

/** What to make of a row that is not a sound bar as it stands. */
function diagnose(row: Row, layout: Layout, values: Values, fault: string): Reading {
  const volumeCells = layout.volume.map((column) => cellAt(row, column));
  const unreadable = [
    ...PRICES.map((price) => [price, cellAt(row, layout[price])]),
    ...volumeCells.map((cell) => ['volume', cell]),
  ].filter(([, cell]) => !isNumber(cell));
  const garbled = unreadable.find(([, cell]) => !isBlank(cell));
  if (garbled) return { verdict: 'bad', fault: `${garbled[0]} is ${excerpt(garbled[1])}, not a number` };

  const { open, high, low, close, volume } = values;
  const isPriced = Math.min(open, high, low, close) > 0;
  if (!isPriced && !(volume > 0)) return { verdict: 'noTrades' };
  if (!isPriced)
    return { verdict: 'bad', fault: unreadable.length > 0 ? `${unreadable[0][0]} is missing` : fault };

  const mended = {
    ...values,
    high: Math.max(open, high, close),
    low: Math.min(open, low, close),
    volume: Number.isNaN(volume) ? 0 : volume,
  };
  const isSlight =
    low <= high && mended.high <= high * (1 + MAX_OVERSHOOT) && mended.low >= low * (1 - MAX_OVERSHOOT);
  const remaining = valueFault(isSlight ? mended : { ...values, volume: mended.volume });
  if (remaining) return { verdict: 'bad', fault: remaining };
  return { verdict: Number.isNaN(volume) ? 'noVolume' : 'widened', values: mended };
}

/** The prices and volume of a row, and whether they can be used. */
export function readValues(row: Row, layout: Layout): Reading {
  const misshapen = row.cells.length === layout.width ? undefined : shapeFault(row, layout);
  if (misshapen) return { verdict: 'bad', fault: misshapen };
  const values = {
    open: readNumber(cellAt(row, layout.open), layout.decimal),
    high: readNumber(cellAt(row, layout.high), layout.decimal),
    low: readNumber(cellAt(row, layout.low), layout.decimal),
    close: readNumber(cellAt(row, layout.close), layout.decimal),
    volume: readVolume(row, layout),
  };
  const fault = valueFault(values);
  return fault ? diagnose(row, layout, values, fault) : { verdict: 'sound', values };
}
