import { plainName } from './column-names.js';
import { NoRowsError } from './errors.js';
import type { Row } from './rows/row.js';

/** What people give in place of what is asked for, and the names that a header of it has. */
const OTHER_TABLES = [
  ['option quotes', [/bid/, /ask/, /strike|contract|option|instrument/]],
  ['price bars', [/^open/, /^high/, /^low/, /^close|^last/]],
  [
    'trades',
    [/^(qty|quantity|shares)/, /^(action|(trade|settlement|run|activity)date|exectime|transaction)/],
  ],
  ['positions', [/^(qty|quantity|position|shares)/, /symbol|ticker|instrument/]],
  ['events', [/^(kind|dividends?|ex(dividend)?date|earn\w*date|reportdate)$/]],
] as const;

/** The refusal of a file that lacks the `subject`. It says what the file's first `rows` seem to be, and gives `advice`. */
export function mistakenFile(subject: string, rows: readonly Row[], advice: string): NoRowsError {
  const headers = rows.slice(0, 50).map(({ cells }) => cells.map(plainName));
  const [other = subject] =
    OTHER_TABLES.find(([, patterns]) =>
      headers.some((names) => patterns.every((pattern) => names.some((name) => pattern.test(name)))),
    ) ?? [];
  return new NoRowsError(
    `The file holds no ${subject}${other === subject ? '' : `: it seems to be ${other}`}. ${advice}`,
  );
}
