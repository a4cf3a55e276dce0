import type { InputError } from '@bellwether/core-math';
import { excerpt, isSameSymbol } from '@bellwether/market';
import { refusal } from '../../tables/errors.js';
import type { Report } from '../../tables/report.js';
import { cellAt } from '../../tables/rows/row.js';
import { bestOf } from '../../tables/votes.js';
import { unclearSymbol } from './symbols.js';
import type { Header } from './header.js';
import { looksLikeTicker, type Meaning, meaningOf, PRICES, type Role, wordsOf } from './names.js';
import {
  isRunningTotal,
  numbersIn,
  type PriceColumns,
  type Sample,
  type ValueColumns,
} from './value-columns.js';

interface Column extends Meaning {
  readonly index: number;
  readonly name: string;
}

/** Sets of prices that are views of one instrument, best first. Any other qualifier names an instrument. */
const VIEWS = ['', 'mid', 'bid', 'ask', 'adj', 'adjusted'];

/** Volumes that are only part of the bar's, or no quantity at all. */
const NOT_THE_VOLUME =
  /\b(bid|ask|buy|sell|taker|up|down|ma|sma|ema|avg|average|weighted|cum|cumulative|accumulated|implied|delta|relative|change|24h)\b/;

/** Volumes in money or in ticks, which do if there is no other. */
const SECOND_BEST = /\b(quote|to|usdt|usdc|notional|dollar|tick|adj|adjusted)\b/;

function columnsOf({ names, symbols = [] }: Header): Column[] {
  return names.map((name, index) => {
    const meaning = meaningOf(name);
    const qualifier = [meaning.qualifier, ...wordsOf(symbols.at(index) ?? '')].filter(Boolean).join(' ');
    return { ...meaning, qualifier, index, name };
  });
}

function find(columns: readonly Column[], role: Role, qualifier?: string): Column | undefined {
  const matches = columns.filter(
    (column) => column.role === role && (qualifier ?? column.qualifier) === column.qualifier,
  );
  return bestOf(matches, (column) => -Number(column.isVague) - 2 * Number(column.qualifier !== ''));
}

function missing(what: string, { line, names }: Header, report: Report): InputError {
  const shown = names.slice(0, 12).map(excerpt).join(', ');
  return refusal(
    `There is no ${what} column: ${report.unit} ${line} names ${shown}. Export it too, or if it has another name, name the columns.`,
    { option: 'columns' },
  );
}

/** The qualifier of the four prices to read, out of "Open" and "Adj Open", or "Open_AAPL" and "Open_MSFT". */
function chooseSet(columns: readonly Column[], wanted: string | undefined): string | undefined {
  const qualifiers = new Set(columns.filter(({ role }) => role === 'open').map(({ qualifier }) => qualifier));
  const sets = [...qualifiers].filter((qualifier) =>
    PRICES.every((price) => find(columns, price, qualifier)),
  );
  const chosen =
    sets.find((set) => wanted && isSameSymbol(set, wanted)) ?? VIEWS.find((view) => sets.includes(view));
  if (chosen !== undefined || sets.length <= 1) return chosen ?? sets.at(0);
  throw unclearSymbol(
    sets.map((set) => set.toUpperCase()),
    wanted,
  );
}

function volumeColumns(columns: readonly Column[], set: string, sample: Sample): Column[] {
  const isUsed = ({ index }: Column): boolean => numbersIn(sample, index).some((volume) => volume > 0);
  const isOfAnotherSet = ({ qualifier }: Column): boolean =>
    qualifier !== set && !VIEWS.includes(qualifier) && find(columns, 'open', qualifier) !== undefined;
  const volumes = columns.filter(
    (column) =>
      column.role === 'volume' &&
      !isOfAnotherSet(column) &&
      (column.qualifier === set || !NOT_THE_VOLUME.test(column.qualifier)),
  );
  const best = bestOf(
    volumes,
    (column) =>
      16 * Number(isUsed(column)) -
      8 * Number(isRunningTotal(numbersIn(sample, column.index))) +
      2 * Number(column.qualifier === set) -
      4 * Number(SECOND_BEST.test(column.qualifier) || /usd/i.test(column.name)) -
      Number(column.isVague),
  );
  if (best) return [best];
  // TradeStation splits a bar's volume by upticks and downticks.
  const halves = columns.filter(({ name }) => /^(up|down) ?(vol|volume)?$/i.test(name));
  return halves.length === 2 ? halves : [];
}

/** The price columns that a header names, before anything else is checked. */
export function pricesByName(header: Header, wanted: string | undefined, report: Report): PriceColumns {
  const columns = columnsOf(header);
  const set = chooseSet(columns, wanted);
  const [open, high, low, close] = PRICES.map((price) => {
    const column = find(columns, price, set);
    if (!column) throw missing(price, header, report);
    const twin = columns.find(
      ({ index, name, qualifier }) =>
        index !== column.index && name === column.name && qualifier === column.qualifier,
    );
    if (!twin) return column.index;
    throw refusal(
      `Columns ${column.index + 1} and ${twin.index + 1} are both named ${excerpt(twin.name)} on ${report.unit} ${header.line}. Remove one, or name the columns.`,
      { option: 'columns' },
    );
  });
  return { open, high, low, close };
}

/** Finds the values of a bar by the names in a header. */
export function columnsByName(
  header: Header,
  prices: PriceColumns,
  sample: Sample,
  report: Report,
): ValueColumns {
  const columns = columnsOf(header);
  const open = columns[prices.open];
  const volume = volumeColumns(columns, open.qualifier, sample);

  if (open.qualifier !== '' && VIEWS.includes(open.qualifier))
    report.infer('columns', open.qualifier, `Read the ${open.qualifier} prices.`);
  if (volume.length > 1 || volume.some(({ qualifier }) => ![open.qualifier, ''].includes(qualifier))) {
    const names = volume.map(({ name }) => excerpt(name)).join(' plus ');
    report.infer('columns', names, `Took ${names} as the volume.`);
  }
  const symbolColumns = columns.filter(
    ({ role, index, isVague, qualifier }) =>
      role === 'symbol' &&
      (isVague || !['', 'id'].includes(qualifier)
        ? sample.rows.some((row) => looksLikeTicker(cellAt(row, index)))
        : true),
  );
  // Polygon's T is the ticker, where its t is the time.
  const ticker = columns.find(
    ({ name, index }) =>
      name === 'T' && sample.rows.every((row) => /^[A-Z][A-Z.:]+$/.test(cellAt(row, index))),
  );
  return {
    ...prices,
    volume: volume.map(({ index }) => index),
    symbolColumn: (find(symbolColumns, 'symbol') ?? ticker)?.index,
    symbol: header.symbols?.[prices.open],
  };
}
