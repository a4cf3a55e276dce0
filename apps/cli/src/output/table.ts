export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => string;
  /** Default: right, as numbers are. */
  readonly align?: 'left';
}

/** A header line, then a line for each row. */
export function tableLines<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string[] {
  const padded = columns.map(({ title, cell, align }) => {
    const cells = [title, ...rows.map(cell)];
    const width = Math.max(...cells.map(({ length }) => length));
    return cells.map((text) => (align === 'left' ? text.padEnd(width) : text.padStart(width)));
  });
  return padded[0].map((_, line) =>
    padded
      .map((cells) => cells[line])
      .join('  ')
      .trimEnd(),
  );
}

/** The columns that fit in `width`. Those titled in `spare` go first, in that order, and no others. */
export function fitColumns<Row>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  width: number,
  spare: readonly string[],
): readonly Column<Row>[] {
  const isTooWide = (some: readonly Column<Row>[]): boolean =>
    tableLines(some, rows).some(({ length }) => length > width);
  return spare.reduce(
    (kept, title) => (isTooWide(kept) ? kept.filter((column) => column.title !== title) : kept),
    columns,
  );
}

/** A dash where there is no number, and no minus sign on a zero. */
export function fixed(value: number | null, decimals: number): string {
  return value === null ? '-' : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** Enough decimals to show about one part in 100,000 of spot. */
export function moneyDecimals(spot: number): number {
  return Math.min(Math.max(Math.round(5 - Math.log10(spot)), 2), 12);
}

/** A table that is already text, with names in its first column and numbers in the rest. */
export function formatTable({
  columns,
  rows,
}: {
  columns: readonly string[];
  rows: readonly (readonly string[])[];
}): string {
  const laidOut = columns.map((title, index) => ({
    title,
    cell: (row: readonly string[]) => row[index],
    align: index === 0 ? ('left' as const) : undefined,
  }));
  return tableLines(laidOut, rows).join('\n');
}
