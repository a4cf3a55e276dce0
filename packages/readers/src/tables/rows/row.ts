/** One record of a file, of any format. */
export interface Row {
  /** Counted from 1, in the report's unit. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether it holds the field names of JSON records. */
  readonly isNames?: boolean;
}

/** A cell, or nothing if the row is too short or there is no such column. */
export function cellAt({ cells }: Row, column: number | undefined): string {
  return column !== undefined && column < cells.length ? cells[column] : '';
}

const FIGURE = /^[-+$]?\d[\d.,]*$/;

/** Whether a row has two numbers, and so is no header. This spares nearly every row the search for names. */
export function hasFigures({ cells }: Row): boolean {
  let count = 0;
  return cells.some((cell) => FIGURE.test(cell) && ++count === 2);
}
