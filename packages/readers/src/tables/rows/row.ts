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
