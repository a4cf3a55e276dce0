import { InputError, groupBy } from '@bellwether/core-math';
import { type Position, plural } from '@bellwether/market';
import { readDate } from '../tables/cells/date.js';
import { type Report, Tally } from '../tables/report.js';
import { cellAt } from '../tables/rows/row.js';
import { type Layout, columnName } from './columns.js';
import type { Holding } from './parse-position.js';

/** Each layout's column of dates that has no known name. */
type DateColumns = ReadonlyMap<Layout, number | undefined>;

/** Fractions of a share are printed to three or four places. */
const ROUNDING = 0.005;

const LOT = /^((tax ?)?lots?( ?#?\d+)?|detail)$/i;
const SUBTOTAL = /^((sub-?|grand )?totals?|all accounts|combined|consolidated):?$/i;

const quantityOf = (holdings: readonly Holding[]): number =>
  Number(holdings.reduce((sum, { position }) => sum + position.quantity, 0).toFixed(10));

function says(pattern: RegExp, { row, layout }: Holding): boolean {
  const isName = (cell: string): boolean => cell === row.symbol && cell === 'LOT';
  return (
    row.cells.some((cell) => pattern.test(cell) && !isName(cell)) ||
    pattern.test(layout.heading.replace(/ details?$/i, ''))
  );
}

/** Lots that have a date, "Lot 1" or nothing for a symbol, and add up to the row above them. */
function namelessLots(holdings: readonly Holding[]): Holding[] {
  const isNameless = ({ row, position }: Holding): boolean =>
    'reason' in position && (row.symbol === '' || LOT.test(row.symbol) || readDate(row.symbol) !== undefined);
  const runs: Holding[][] = [];
  for (const holding of holdings) {
    if (isNameless(holding)) runs.at(-1)?.push(holding);
    else runs.push([holding]);
  }
  return runs.flatMap(([total, ...lots]) =>
    Math.abs(Math.abs(quantityOf(lots)) - Math.abs(total.position.quantity)) < ROUNDING ? lots : [],
  );
}

/** The mean price of some rows, if each has one and all are on one side. */
function entryPriceOf(holdings: readonly Holding[]): number | undefined {
  const held = holdings.map(({ position }) => position).filter(({ quantity }) => quantity !== 0);
  if (new Set(held.map(({ quantity }) => quantity > 0)).size !== 1) return undefined;
  const mean =
    held.reduce((sum, { quantity, entryPrice = NaN }) => sum + quantity * entryPrice, 0) /
    quantityOf(holdings);
  return Number.isFinite(mean) ? Number(mean.toPrecision(12)) : undefined;
}

/** Whether some rows add up to others, and their entry prices do not say otherwise. */
function isTotalOf(totals: readonly Holding[], lots: readonly Holding[]): boolean {
  const gap = Math.abs((entryPriceOf(lots) ?? NaN) / (entryPriceOf(totals) ?? NaN) - 1);
  return (
    quantityOf(totals) !== 0 && Math.abs(quantityOf(totals) - quantityOf(lots)) < ROUNDING && !(gap > 0.01)
  );
}

/** Whether the first or the last of one account's rows may be the total of the others, with nothing to mark it. */
function mayHoldTotal(rows: readonly Holding[]): boolean {
  // Rows that stand apart are of different accounts or groups.
  const areTogether = rows.every(({ row }, index) => index === 0 || row.line - rows[index - 1].row.line <= 2);
  if (rows.length < 3 || !areTogether || rows.every(({ row }) => readDate(row.acquired))) return false;
  return [rows, rows.toReversed()].some(([total, ...lots]) => isTotalOf([total], lots));
}

/** Those of one symbol's rows that add up to its position: not both a total and its lots. */
function counted(all: readonly Holding[], dateColumns: DateColumns, report: Report): readonly Holding[] {
  const level = (holding: Holding): number => (says(LOT, holding) ? 2 : says(SUBTOTAL, holding) ? 1 : 0);
  const levels = groupBy(all, level);
  const rows = levels.get(0) ?? levels.get(1) ?? all;
  const [{ position, layout, row }] = rows;
  const listed = `${position.symbol} is listed ${rows.length} times from ${report.unit} ${row.line}`;
  const dateColumn = dateColumns.get(layout);
  const dateOf = (holding: Holding): string =>
    holding.row.acquired || cellAt(holding.row, dateColumns.get(holding.layout));

  return [...groupBy(rows, (each) => each.row.account || row.account).values()].flatMap((own) => {
    const lots = own.filter((each) => readDate(dateOf(each)));
    const totals = own.filter((each) => !readDate(dateOf(each)));
    if (lots.length > 0 && totals.length > 0) {
      if (isTotalOf(totals, lots)) return totals;
      // What is less than the lots is not their total, but one more lot.
      if (
        dateColumn === undefined &&
        quantityOf(totals) / quantityOf(lots) < 1 &&
        quantityOf(totals) * quantityOf(lots) > 0
      )
        return own;
      throw new InputError(
        `${listed}, with a date and without, as lots and their total are, but they differ. Give each position once.`,
      );
    }
    if (dateColumn !== undefined && new Set(own.map((each) => cellAt(each.row, dateColumn))).size > 1) {
      throw new InputError(
        `${listed}, and ${columnName(layout, dateColumn)} differs, so these may be trades, or the book on several days. Give one day's positions, or name that column acquired if they are lots.`,
      );
    }
    if (!mayHoldTotal(own)) return own;
    const doubt = `${listed}, and one row is the sum of the others, as a total of lots is.`;
    // In a bare list of symbols and quantities, rows are documented to add up.
    if (row.cells.length > 2) throw new InputError(`${doubt} Give each position once.`);
    report.warn('doubtful-total', `${doubt} All were added up.`);
    return own;
  });
}

/** The rows that count. */
export function withoutLots(
  holdings: readonly Holding[],
  dateColumns: DateColumns,
  report: Report,
): Holding[] {
  const nameless = new Set(namelessLots(holdings));
  const bySymbol = groupBy(
    holdings.filter((holding) => !nameless.has(holding)),
    ({ position }) => ('reason' in position ? `${position.symbol}\n${position.reason}` : position.symbol),
  );
  const kept = new Set(
    [...bySymbol.values()].flatMap((all) => {
      if (all.length === 1) return all;
      if (!('reason' in all[0].position)) return counted(all, dateColumns, report);
      return all.every((each) => says(LOT, each)) ? all : all.filter((each) => !says(LOT, each));
    }),
  );
  const lots = new Tally();
  for (const holding of holdings) if (!kept.has(holding)) lots.add(holding.row.line);
  if (lots.count > 0)
    report.note('skipped-lots', `Skipped lots and totals that repeat a position (${lots.where(report)}).`);
  return holdings.filter((holding) => kept.has(holding));
}

/** One position for each symbol. */
export function addedUp(holdings: readonly Holding[], report: Report): Position[] {
  const held = [...groupBy(holdings, ({ position }) => position.symbol)];
  const repeated = held.filter(([, rows]) => rows.length > 1).length;
  if (repeated > 0)
    report.note('repeated-rows', `Added up the rows of ${plural(repeated, 'repeated symbol')}.`);
  return held.map(([symbol, rows]) => {
    const entryPrice = entryPriceOf(rows);
    return { symbol, quantity: quantityOf(rows), ...(entryPrice !== undefined && { entryPrice }) };
  });
}
