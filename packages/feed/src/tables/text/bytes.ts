import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@bellwether/core-math';
import { FILE_LIMITS } from '../limits.js';
import { atLeast, peek } from './peek.js';

const GZIP = '\x1f\x8b';

/** Formats that people hand over in place of text, by their first bytes. */
const NOT_TEXT = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook. Unzip it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['PAR1', 'Parquet. Export it as CSV'],
  ['ARROW1', 'Arrow or Feather. Export it as CSV'],
  ['SQLite format', 'a SQLite database. Export its table as CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['BZh', 'compressed with bzip2. Unpack it first'],
  ['version https://git-lfs', 'a Git LFS pointer, not the data. Fetch it with git lfs pull'],
];

const REMEDIES = new Map([
  ['ENOENT', 'There is no such file. Check the path.'],
  ['ENOTDIR', 'There is no such file. Check the path.'],
  ['ENAMETOOLONG', 'There is no such file. Check the path.'],
  ['EISDIR', 'This is a folder. Name a file in it.'],
  ['EACCES', 'The file may not be read. Check its permissions.'],
  ['Z_BUF_ERROR', 'The gzip data is cut short. Download or compress it again.'],
  ['Z_DATA_ERROR', 'The gzip data is damaged. Download or compress it again.'],
]);

function tooLarge(): InputError {
  return new InputError(
    `The file is over the limit of ${FILE_LIMITS.bytes / 2 ** 30} GiB. Split it by date or symbol.`,
  );
}

async function* explained(chunks: AsyncIterable<Buffer | string>): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    for await (const chunk of chunks) {
      if ((size += chunk.length) > FILE_LIMITS.bytes) throw tooLarge();
      yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    }
  } catch (error) {
    const remedy = REMEDIES.get((error as NodeJS.ErrnoException).code ?? '');
    throw remedy ? new InputError(remedy) : error;
  }
}

async function withSignature(bytes: AsyncIterable<Buffer>): Promise<[string, AsyncIterable<Buffer>]> {
  const [head, whole] = await peek(bytes, atLeast(32));
  return [Buffer.concat(head).toString('latin1', 0, 32), whole];
}

export async function openFile(path: string): Promise<Readable> {
  // If this fails, so does the stream, and `explained` words the reason.
  const size = await stat(path).then(
    (file) => file.size,
    () => 0,
  );
  if (size > FILE_LIMITS.bytes) throw tooLarge();
  return createReadStream(path);
}

/** The bytes of a text file, unpacked if they are gzipped, whatever the file is called. */
export async function plainBytes(stream: Readable): Promise<AsyncIterable<Buffer>> {
  let [signature, bytes] = await withSignature(explained(stream));
  if (signature.startsWith(GZIP)) {
    // A failure anywhere in the pipeline reaches whoever reads its last stream.
    [signature, bytes] = await withSignature(explained(pipeline(bytes, createGunzip(), () => undefined)));
  }
  const format = NOT_TEXT.find(([start]) => signature.startsWith(start));
  if (format) throw new InputError(`The file is ${format[1]}.`);
  return bytes;
}
