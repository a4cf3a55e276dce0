import { refusal } from '../../tables/errors.js';
import type { Report } from '../../tables/report.js';
import { cellAt } from '../../tables/rows/row.js';
import { bestOf, shareOf } from '../../tables/votes.js';
import { looksLikeTicker, PRICES } from './names.js';
import type { TimeColumns } from './time-columns.js';
import {
  isRunningTotal,
  numbersIn,
  type PriceColumns,
  type Sample,
  shareInRange,
  type ValueColumns,
} from './value-columns.js';

const MOST = 0.8;
const MAX_COLUMNS = 40;
const REMEDY = { option: 'columns', value: 'time,open,high,low,close,volume' };

/** Every way to place the high and the low among four columns, the usual one first. The open is left of the close. */
function arrangements(four: readonly number[]): PriceColumns[] {
  const places = [1, 2, 0, 3].map((place) => four[place]);
  return places.flatMap((high) =>
    places
      .filter((low) => low !== high)
      .map((low) => {
        const [open, close] = four.filter((column) => column !== high && column !== low);
        return { open, high, low, close };
      }),
  );
}

/** Each bar opens near the last one's close. If these columns do the reverse, they are the other way round. */
function orientByContinuity(prices: PriceColumns, sample: Sample, time: TimeColumns): PriceColumns {
  const opens = numbersIn(sample, prices.open);
  const closes = numbersIn(sample, prices.close);
  const times = sample.rows.map((row) => time.read(row)).map((at) => (at ? at.time || at.dayFirst : NaN));
  let asGiven = 0;
  let swapped = 0;
  for (let row = 1; row < times.length; row++) {
    const [early, late] = times[row] > times[row - 1] ? [row - 1, row] : [row, row - 1];
    const lead = Math.abs(closes[late] - opens[early]) - Math.abs(opens[late] - closes[early]);
    if (lead > 0) asGiven++;
    if (lead < 0) swapped++;
  }
  return swapped >= 3 * asGiven + 4 ? { ...prices, open: prices.close, close: prices.open } : prices;
}

/** The first quantity after the prices, or else the last between the time and them. */
function volumeAmong(
  numeric: readonly number[],
  prices: PriceColumns,
  sample: Sample,
  time: TimeColumns,
): number | undefined {
  const closes = numbersIn(sample, prices.close);
  const isQuantity = (column: number): boolean => {
    const values = numbersIn(sample, column);
    const ratios = values.map((value, row) => value / closes[row]);
    const isSteady = (ratio: number): boolean => Math.abs(ratio / ratios[0] - 1) < 0.02;
    // An average or an adjusted close follows the price, and an end time is as steady. So is a constant volume.
    const isPriceOrTime =
      shareOf(ratios, isSteady) >= MOST && (Math.abs(Math.log2(ratios[0])) < 1 || values[0] > 1e9);
    return !isPriceOrTime || new Set(values).size === 1;
  };
  const taken = PRICES.map((price) => prices[price]);
  const others = numeric.filter((column) => !taken.includes(column) && column > Math.max(...time.columns));
  const quantities = others.filter(isQuantity);
  const after = quantities.filter((column) => column > Math.max(...taken));
  return (
    after.find((column) => !isRunningTotal(numbersIn(sample, column))) ?? after.at(0) ?? quantities.at(-1)
  );
}

/** Finds the values of a bar in a table with no header, by how they behave. */
export function columnsByValue(sample: Sample, time: TimeColumns, report: Report): ValueColumns {
  const { rows } = sample;
  const where = `${report.unit} ${rows[0].line}`;
  const all = [...rows[0].cells.keys()]
    .slice(0, MAX_COLUMNS)
    .filter((column) => !time.columns.includes(column));
  const numeric = all.filter((column) => shareOf(numbersIn(sample, column), Number.isFinite) >= MOST);

  const runs = numeric.slice(3).map((_, first) => arrangements(numeric.slice(first, first + 4)));
  const found = runs
    .flatMap((run) => bestOf(run, (prices) => shareInRange(sample, prices)) ?? [])
    .find((prices) => shareInRange(sample, prices) >= MOST);
  if (!found) {
    throw refusal(
      `There is no header, and no four columns from ${where} on behave as open, high, low and close. Name the columns.`,
      REMEDY,
    );
  }
  const prices = orientByContinuity(found, sample, time);

  const volume = volumeAmong(numeric, prices, sample, time);
  const places = PRICES.map((price) => `${price} ${prices[price] + 1}`);
  if (volume !== undefined) places.push(`volume ${volume + 1}`);
  report.infer(
    'columns',
    places.join(),
    `There is no header, so the columns were told by their values: ${places.join(', ')}.`,
    { option: 'columns' },
  );
  const symbolColumn = all.find(
    (column) =>
      !numeric.includes(column) && shareOf(rows, (row) => looksLikeTicker(cellAt(row, column))) >= MOST,
  );
  return { ...prices, volume: volume === undefined ? [] : [volume], symbolColumn };
}
