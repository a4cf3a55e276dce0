import { NoRowsError } from '../errors.js';
import type { Report } from '../report.js';
import type { TableKind } from '../table-kind.js';
import { decode } from '../text/decode.js';
import { atLeast, peek } from '../text/peek.js';
import { delimitedRows } from './delimited-rows.js';
import { jsonRows } from './json-rows.js';
import type { Row } from './row.js';

const HEAD_LENGTH = 2 ** 15;

/** Comments may come first. A bracket alone is not enough: some CSV headers read [Date],[Open]. */
const JSON_START = /^\s*((\/\/|#|```).*\r?\n\s*)*(\{\s*["}]|\[\s*[[\]{"\d])/;

/** The rows of a text file, a batch at a time. */
export async function* textRows(
  bytes: AsyncIterable<Buffer>,
  kind: TableKind,
  report: Report,
): AsyncGenerator<Row[]> {
  const [chunks, text] = await peek(decode(bytes), atLeast(HEAD_LENGTH));
  const head = chunks.join('').slice(0, HEAD_LENGTH);
  if (/^\s*<(!doctype|html|\?xml)/i.test(head)) {
    throw new NoRowsError(
      `The file is a web page or XML. Download or export the ${kind.subject} as CSV or JSON.`,
    );
  }
  yield* JSON_START.test(head) ? jsonRows(text, kind, report) : delimitedRows(text, head, kind);
}
