import { NoRowsError } from '../errors.js';
import type { Report } from '../report.js';
import type { TableKind } from '../table-kind.js';
import { decode } from '../text/decode.js';
import { atLeast, peek } from '../text/peek.js';
import { delimitedRows } from './delimited-rows.js';
import { jsonRows } from './json-rows.js';
import { jsonValues } from './json-values.js';
import type { Row } from './row.js';
import { xmlValues } from './xml-values.js';

const HEAD_LENGTH = 2 ** 15;

/** Comments may come first. A bracket alone is not enough: some CSV headers read [Date],[Open]. */
const JSON_START = /^\s*((\/\/|#|```).*\r?\n\s*)*(\{\s*["}]|\[\s*[[\]{"\d])/;

/** Tags alone are not enough: some tab-separated headers read <DATE> <TIME>, and close none of them. */
const XML_START = /^\s*<(\?xml|\w+( [\w:]+=|>\s*<\w[^]*(<\/|\/>)))/;

/** Text that people hand over and that is not read. */
const NOT_READ = [
  [/^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|table)/i, 'a web page'],
  [/^\s*OFXHEADER|<\?OFX /, 'OFX or Quicken data'],
  [/^\s*\{\\rtf/, 'a rich-text document'],
] as const;

/** The rows of a text file, a batch at a time. */
export async function* textRows(
  bytes: AsyncIterable<Buffer>,
  kind: TableKind,
  report: Report,
): AsyncGenerator<Row[]> {
  const [chunks, text] = await peek(decode(bytes), atLeast(HEAD_LENGTH));
  const head = chunks.join('').slice(0, HEAD_LENGTH);
  const isXml = XML_START.test(head);
  const format = NOT_READ.find(([start]) => start.test(head))?.[1] ?? (isXml && !kind.mayBeXml && 'XML');
  if (format)
    throw new NoRowsError(`The file is ${format}. Download or export the ${kind.subject} as CSV or JSON.`);
  if (isXml) yield* jsonRows(xmlValues(text), kind, report);
  else
    yield* JSON_START.test(head) ? jsonRows(jsonValues(text), kind, report) : delimitedRows(text, head, kind);
}
