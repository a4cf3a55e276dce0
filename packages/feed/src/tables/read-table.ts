import { addAbortSignal, Readable } from 'node:stream';
import { InputError } from '@bellwether/core-math';
import { printable } from '../excerpt.js';
import type { Report } from './report.js';
import { delimitedRows } from './rows/delimited-rows.js';
import { jsonRows } from './rows/json-rows.js';
import type { Row } from './rows/row.js';
import type { TableKind } from './table-kind.js';
import { openFile, plainBytes } from './text/bytes.js';
import { decode } from './text/decode.js';
import { atLeast, peek } from './text/peek.js';

/** A path, a stream, a file's bytes, or its text. */
export type TableSource = string | Readable | Uint8Array | { readonly text: string };

/** What a reader tells its user, beside its result. */
export interface Remarks {
  /** What was inferred, and what was dropped as a matter of course. */
  readonly notes: string[];
  /** What may be wrong. Show these to the user. */
  readonly warnings: string[];
}

const HEAD_LENGTH = 2 ** 15;

/** Comments may come first. A bracket alone is not enough: some CSV headers read [Date],[Open]. */
const JSON_START = /^\s*((\/\/|#|```).*\r?\n\s*)*(\{\s*["}]|\[\s*[[\]{"\d])/;

function streamOf(source: Exclude<TableSource, string>): Readable {
  if ('pipe' in source) return source;
  return Readable.from(['text' in source ? source.text : Buffer.from(source)]);
}

/** The rows of a file, a batch at a time. Its content tells the format; its name is never looked at. */
async function* readRows(stream: Readable, kind: TableKind, report: Report): AsyncGenerator<Row[]> {
  const [chunks, text] = await peek(decode(await plainBytes(stream)), atLeast(HEAD_LENGTH));
  const head = chunks.join('').slice(0, HEAD_LENGTH);
  if (/^\s*<(!doctype|html|\?xml)/i.test(head)) {
    throw new InputError(
      `The file is a web page or XML. Download or export the ${kind.subject} as CSV or JSON.`,
    );
  }
  yield* JSON_START.test(head) ? jsonRows(text, kind, report) : delimitedRows(text, head, kind);
}

/**
 * Hands the rows of a source to `read`, whatever their encoding and format, and adds what was reported to its result.
 * A refusal names the file, if it has a name. A stream is read to its end, or destroyed.
 */
export async function readTable<Result>(
  source: TableSource,
  kind: TableKind,
  read: (batches: AsyncIterable<Row[]>, report: Report) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result & Remarks> {
  const report: Report = { notes: new Set(), warnings: new Set(), unit: 'line' };
  let stream: Readable | undefined;
  try {
    stream = typeof source === 'string' ? await openFile(source) : streamOf(source);
    if (signal) addAbortSignal(signal, stream);
    const result = await read(readRows(stream, kind, report), report);
    return { ...result, notes: [...report.notes], warnings: [...report.warnings] };
  } catch (error) {
    if (!(error instanceof InputError) || typeof source !== 'string') throw error;
    throw new InputError(`${printable(source)}: ${error.message}`);
  } finally {
    stream?.destroy();
  }
}
