import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { addAbortSignal, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { InputError } from '@bellwether/core-math';
import { naming } from '../errors.js';
import type { Report } from '../report.js';
import type { Row } from '../rows/row.js';
import { textRows } from '../rows/text-rows.js';
import type { TableKind } from '../table-kind.js';
import { checkSize, explain, plainBytes, type Unpacked } from '../text/bytes.js';
import { filesIn, sortOut } from './listing.js';
import { parquetRows } from './parquet.js';
import { isWorkbook, readSheets } from './workbook.js';
import { openZip } from './zip.js';

/** The path of a file or a folder, a stream, a file's bytes, or its text. */
export type TableSource = string | Readable | Uint8Array | { readonly text: string };

export interface Origin {
  /** Its path, continued into any archive or workbook. A stream has none. */
  readonly name: string;
  /** Whether it is one of several in a folder, an archive or a workbook, and so may be something else than is wanted. */
  readonly isAmongOthers: boolean;
}

/** A table that must be read before the next is asked for. */
export interface FoundTable extends Origin {
  rows(kind: TableKind, report: Report): AsyncIterable<Row[]>;
}

export interface Search {
  /** Narrows the names in a folder, an archive or a workbook to those worth reading. */
  readonly select?: (names: string[]) => string[];
  /** Hears of files that are not named as tables are. */
  readonly onSkip: (names: string[]) => void;
  readonly signal?: AbortSignal;
}

/** An archive may hold a year's archives of days, and each of those a workbook. */
const MAX_DEPTH = 3;

function* members(
  names: string[],
  { name, isAmongOthers }: Origin,
  search: Search,
): Generator<[string, Origin]> {
  const chosen = search.select?.(names) ?? names;
  for (const member of chosen) {
    search.signal?.throwIfAborted();
    yield [member, { name: join(name, member), isAmongOthers: isAmongOthers || names.length > 1 }];
  }
}

function tablesAmong(files: Iterable<string>, { name }: Origin, search: Search): string[] {
  const { tables, others } = sortOut([...files]);
  search.onSkip(others.map((other) => join(name, other)));
  return tables;
}

/** The content tells the format; the name is never looked at. */
async function* inBytes(
  stream: AsyncIterable<Buffer | string>,
  origin: Origin,
  search: Search,
  unpacked: Unpacked = { bytes: 0 },
  depth = 0,
): AsyncGenerator<FoundTable> {
  const { signature, bytes } = await naming(origin.name, () => plainBytes(stream, unpacked));
  if (!signature.startsWith('PK\x03\x04') && !signature.startsWith('PK\x05\x06')) {
    const isParquet = signature.startsWith('PAR1');
    yield {
      ...origin,
      rows: (kind, report) =>
        isParquet ? parquetRows(bytes, unpacked, kind, report) : textRows(bytes, kind, report),
    };
    return;
  }
  const { files, sheets } = await naming(origin.name, async () => {
    if (depth >= MAX_DEPTH) throw new InputError('The archives are nested too deeply. Unzip them first.');
    const whole = await buffer(bytes);
    const archive = await openZip(whole);
    checkSize((unpacked.bytes += archive.size));
    return {
      files: archive.files,
      sheets: isWorkbook(archive) ? await readSheets(whole, archive) : undefined,
    };
  });
  const names = sheets ? [...sheets.keys()] : tablesAmong(files.keys(), origin, search);
  for (const [member, inner] of members(names, origin, search)) {
    const file = files.get(member);
    if (sheets)
      yield { ...(sheets.size > 1 ? inner : origin), rows: () => Readable.from([sheets.get(member)]) };
    else if (file) yield* inBytes(file(), inner, search, unpacked, depth + 1);
  }
}

async function* inStream(stream: Readable, origin: Origin, search: Search): AsyncGenerator<FoundTable> {
  try {
    yield* inBytes(search.signal ? addAbortSignal(search.signal, stream) : stream, origin, search);
  } finally {
    stream.destroy();
  }
}

async function* atPath(origin: Origin, search: Search): AsyncGenerator<FoundTable> {
  const files = await naming(origin.name, async () => {
    const found = await stat(origin.name).catch(explain);
    checkSize(found.size);
    return found.isDirectory() ? filesIn(origin.name).catch(explain) : undefined;
  });
  if (!files) yield* inStream(createReadStream(origin.name), origin, search);
  else
    for (const [, inner] of members(tablesAmong(files, origin, search), origin, search))
      yield* atPath(inner, search);
}

/** Every table of a source: the file itself, or each in a folder, a zip archive or a workbook. */
export function findTables(source: TableSource, search: Search): AsyncGenerator<FoundTable> {
  if (typeof source === 'string') return atPath({ name: source, isAmongOthers: false }, search);
  const stream =
    'pipe' in source ? source : Readable.from(['text' in source ? source.text : Buffer.from(source)]);
  return inStream(stream, { name: '', isAmongOthers: false }, search);
}
