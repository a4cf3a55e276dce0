import type { Readable } from 'node:stream';
import { InputError } from '@bellwether/core-math';
import type { Report } from '../report.js';
import { plainBytes } from '../text/bytes.js';
import { decode } from '../text/decode.js';
import { atLeast, peek } from '../text/peek.js';
import { delimitedRows } from './delimited-rows.js';
import { jsonRows } from './json-rows.js';
import type { Row } from './row.js';

const HEAD_LENGTH = 2 ** 15;

/** Comments may come first. A bracket alone is not enough: some CSV headers read [Date],[Open]. */
const JSON_START = /^\s*((\/\/|#|```).*\r?\n\s*)*(\{\s*["}]|\[\s*[[\]{"\d])/;

/** The rows of a file, a batch at a time. Its content tells the format; its name is never looked at. */
export async function* readRows(stream: Readable, report: Report): AsyncGenerator<Row[]> {
  const [chunks, text] = await peek(decode(await plainBytes(stream)), atLeast(HEAD_LENGTH));
  const head = chunks.join('').slice(0, HEAD_LENGTH);
  if (/^\s*<(!doctype|html|\?xml)/i.test(head)) {
    throw new InputError('The file is a web page or XML. Download or export the bars as CSV or JSON.');
  }
  yield* JSON_START.test(head) ? jsonRows(text, report) : delimitedRows(text, head);
}
