import { type Row, cellAt } from './rows/row.js';

/** Each column that a reader uses, and the names that it goes by, best first, as `plainName` spells them. */
export type Vocabulary<Column extends string> = Readonly<Record<Column, readonly string[]>>;

/** Where each column is, counting from 0. */
export type Columns<Column extends string> = Partial<Record<Column, number>>;

export const words = (text: string): string[] => text.trim().split(/\s+/);

/** A name without case, accents, spaces or punctuation: "Ex-Date" and "ex_date" are both "exdate". */
export function plainName(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

export function isNamedIn(vocabulary: Vocabulary<string>): (name: string) => boolean {
  const names = new Set(Object.values(vocabulary).flat());
  return (name) => names.has(plainName(name));
}

/** The columns that a row names, if it is taken for a header. A remark in brackets, as in "Amount ($)", may be left off. */
export function columnsNamed<Column extends string>(
  { cells }: Pick<Row, 'cells'>,
  vocabulary: Vocabulary<Column>,
): Columns<Column> {
  const spellings = [cells.map(plainName), cells.map((cell) => plainName(cell.split(/[(（]/)[0]))];
  const columns: Columns<Column> = {};
  for (const column of Object.keys(vocabulary) as Column[]) {
    const places = vocabulary[column].flatMap((name) => spellings.map((names) => names.indexOf(name)));
    const place = places.find((index) => index >= 0);
    if (place !== undefined) columns[column] = place;
  }
  return columns;
}

/** Gives a row's cell in each column of a vocabulary. It is empty where the table lacks the column. */
export function cellReader<Column extends string>(
  vocabulary: Vocabulary<Column>,
): (row: Row, columns: Columns<Column>) => Record<Column, string> {
  const empty = { ...Object.fromEntries(Object.keys(vocabulary).map((name) => [name, ''])) } as Record<
    Column,
    string
  >;
  return (row, columns) => {
    const cells = { ...empty };
    for (const name in columns) cells[name] = cellAt(row, columns[name]);
    return cells;
  };
}
