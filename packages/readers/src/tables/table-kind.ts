/** One row of JSON: its values by name, or by position. */
export type JsonRecord = Record<string, unknown> | unknown[];

/** What the shared layer needs to know of the table that a reader expects. */
export interface TableKind {
  /** What the rows are, for messages: "bars". */
  readonly subject: string;
  /** Whether a cell is typical of the table. The delimiter is the one that gives the most of them. */
  readonly isTypical: (cell: string) => boolean;
  /** Whether a name is that of a column which the reader uses. */
  readonly isColumn: (name: string) => boolean;
  /** The rows in one parsed JSON value. */
  readonly jsonRecords: (value: unknown) => Iterable<JsonRecord>;
  /** What a JSON record must have, for messages: "a bid and an ask". */
  readonly needs: string;
  /** Whether rows are read by position alone, so that Parquet's names for its columns are left out. */
  readonly isHeaderless?: boolean;
  /** Whether XML is read, as if it were JSON. */
  readonly mayBeXml?: boolean;
  /** Whether a space is never the delimiter. */
  readonly hasSpacesInCells?: boolean;
  /** In place of the usual limit on a line's characters. */
  readonly lineLength?: number;
}
