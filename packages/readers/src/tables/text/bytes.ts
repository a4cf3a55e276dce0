import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@bellwether/core-math';
import { FILE_LIMITS } from '../limits.js';
import { atLeast, peek } from './peek.js';

const GZIP = '\x1f\x8b';

/** Formats that people hand over and that are not read, by their first bytes. */
const NOT_READ = [
  ['\xd0\xcf\x11\xe0', 'an old or encrypted Excel workbook. Save it as .xlsx with no password, or as CSV'],
  ['%PDF-', 'a PDF document. Download the same data as CSV'],
  ['\x89PNG', 'a PNG picture. Download the data that it shows as CSV'],
  ['\xff\xd8\xff', 'a JPEG picture. Download the data that it shows as CSV'],
  ['GIF8', 'a GIF picture. Download the data that it shows as CSV'],
  ['\x89HDF', 'HDF5. Export it as Parquet or CSV'],
  ['ARROW1', 'Arrow or Feather. Export it as Parquet or CSV'],
  ['SQLite format', 'a SQLite database. Export its table as CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['BZh', 'compressed with bzip2. Unpack it first'],
  ['7z\xbc\xaf', 'a 7-Zip archive. Unpack it first'],
  ['Rar!', 'a RAR archive. Unpack it first'],
  ['version https://git-lfs', 'a Git LFS pointer, not the data. Fetch it with git lfs pull'],
];

const REMEDIES = new Map([
  ['ENOENT', 'There is no such file. Check the path.'],
  ['ENOTDIR', 'There is no such file. Check the path.'],
  ['ENAMETOOLONG', 'There is no such file. Check the path.'],
  ['ELOOP', 'The path leads round a loop of links. Check it.'],
  ['EACCES', 'The file may not be read. Check its permissions.'],
  ['Z_BUF_ERROR', 'The gzip data is cut short. Download or compress it again.'],
  ['Z_DATA_ERROR', 'The gzip data is damaged. Download or compress it again.'],
]);

/** Throws the system's error as a refusal, where the user can mend its cause. */
export function explain(error: unknown): never {
  const remedy = REMEDIES.get((error as NodeJS.ErrnoException).code ?? '');
  throw remedy ? new InputError(remedy) : error;
}

export function checkSize(bytes: number): void {
  if (bytes <= FILE_LIMITS.bytes) return;
  throw new InputError(
    `The file is over the limit of ${FILE_LIMITS.bytes / 2 ** 30} GiB, unpacked. Split it by date or symbol.`,
  );
}

/** How much one file has unpacked to so far, with all that it holds. */
export interface Unpacked {
  bytes: number;
}

async function* counted(chunks: AsyncIterable<Buffer | string>, total: Unpacked): AsyncGenerator<Buffer> {
  try {
    for await (const chunk of chunks) {
      checkSize((total.bytes += chunk.length));
      yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    }
  } catch (error) {
    explain(error);
  }
}

export interface Content {
  /** The first bytes, as Latin-1. */
  readonly signature: string;
  readonly bytes: AsyncIterable<Buffer>;
}

async function withSignature(chunks: AsyncIterable<Buffer>): Promise<Content> {
  const [head, bytes] = await peek(chunks, atLeast(32));
  return { signature: Buffer.concat(head).toString('latin1', 0, 32), bytes };
}

/** The bytes of a file, unpacked if they are gzipped, whatever the file is called. */
export async function plainBytes(
  stream: AsyncIterable<Buffer | string>,
  unpacked: Unpacked,
): Promise<Content> {
  let content = await withSignature(counted(stream, { bytes: 0 }));
  if (content.signature.startsWith(GZIP)) {
    // A failure anywhere in the pipeline reaches whoever reads its last stream.
    content = await withSignature(
      counted(
        pipeline(content.bytes, createGunzip(), () => undefined),
        unpacked,
      ),
    );
  }
  const format = NOT_READ.find(([start]) => content.signature.startsWith(start));
  if (format) throw new InputError(`The file is ${format[1]}.`);
  return content;
}
