import { isTicker, optionNamed } from '@bellwether/market';
import { NoRowsError } from '../tables/errors.js';
import { mistakenFile } from '../tables/mistaken-file.js';
import { type Report, Tally } from '../tables/report.js';
import type { Row } from '../tables/rows/row.js';
import { checkAlike, historyIn, isHistoryRow } from './history.js';
import { type PositionSection, isCount, positionRow } from './position-rows.js';

const ADVICE = "Give a broker's export of positions, or the header symbol,quantity and one position a row.";

/** Whether a table of unknown columns has a row that looks like a position, by itself or under the header before. */
function mayHoldPositions({ entries }: PositionSection, before: PositionSection | undefined): boolean {
  return entries.some((row) => {
    const position = before && positionRow(row, before.layout, '');
    const fits =
      position?.role === 'position' && /^[A-Z]+$/.test(position.symbol) && isCount(position.quantity);
    return fits || row.cells.some((cell) => optionNamed(cell));
  });
}

/** The rows above the first header, if they are a typed list. Beside a table, only a whole contract counts, and not an account's summary. */
function typedList(preamble: PositionSection, headed: readonly PositionSection[]): PositionSection[] {
  const hasTable = headed.some(({ layout }) => layout.columns);
  const entries = preamble.entries.filter(
    (row) => headed.length === 0 || (isCount(row.quantity) && (!hasTable || optionNamed(row.symbol))),
  );
  const isList = entries.some(
    ({ symbol, quantity }) => (isTicker(symbol) || optionNamed(symbol)) && /\d/.test(quantity),
  );
  return isList ? [{ ...preamble, entries }] : [];
}

/** The sections that are a book. The rest are reported, and a file with no book is refused as what it seems to be. */
export function bookSections(
  [preamble, ...headed]: readonly PositionSection[],
  text: readonly Row[],
  report: Report,
): PositionSection[] {
  const books: PositionSection[] = [];
  const unknown = { note: new Tally(), warn: new Tally() };
  let trades: string | undefined;
  for (const section of [...typedList(preamble, headed), ...headed]) {
    const { layout, entries } = section;
    const held = { layout, entries: entries.filter((row) => !isHistoryRow(row)) };
    const history = historyIn(section, held);
    if (layout.header && !layout.columns) {
      unknown[!history?.isWhole && mayHoldPositions(held, books.at(-1)) ? 'warn' : 'note'].add(
        layout.header.line,
      );
      continue;
    }
    if (history) {
      const found = `the table at ${report.unit} ${history.line} seems to be trades, orders or other history, since ${history.why}`;
      trades ??= found;
      if (entries.length > 0)
        report[history.isSure ? 'note' : 'warn']('skipped-section', `Skipped some rows: ${found}.`);
    }
    if (!history?.isWhole) books.push(held);
  }
  if (books.length === 0 && trades)
    throw new NoRowsError(`The file holds no positions: ${trades}. ${ADVICE}`);
  if (books.length === 0)
    throw mistakenFile(
      'positions',
      [...headed.flatMap(({ layout }) => layout.header ?? []), ...text],
      ADVICE,
    );
  for (const level of ['note', 'warn'] as const) {
    const tables = unknown[level];
    if (tables.count > 0)
      report[level](
        'skipped-section',
        `Skipped each table whose header names no symbol or no quantity (${tables.where(report)}).`,
      );
  }
  checkAlike(
    books.filter((section) => section.entries.some(({ role }) => role === 'position')),
    trades !== undefined,
    report,
  );
  return books;
}
