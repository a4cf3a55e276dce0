import { crc32 } from 'node:zlib';
import { InputError } from '@bellwether/core-math';
import type { Entry, ZipFile } from 'yauzl';
import { damaged } from '../errors.js';
import { checkFileCount } from './listing.js';

export interface Archive {
  /** The size of all its files, unpacked. yauzl holds each to the size that it declares. */
  readonly size: number;
  /** The bytes of each file, by its path. */
  readonly files: ReadonlyMap<string, () => AsyncIterable<Buffer>>;
}

async function* unpack(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new InputError('The file has a password. Unzip it first.');
  if (!entry.canDecodeFileData())
    throw new InputError('The file is not compressed with deflate. Unzip it first.');
  try {
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    // yauzl leaves this to its caller, and a flipped bit may be a digit of a price.
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  } catch (error) {
    throw damaged('zip archive', error);
  }
}

/** Lists a zip archive. Nothing is written to disk, and a file is unpacked only as it is read. */
export async function openZip(bytes: Buffer): Promise<Archive> {
  const { fromBufferPromise } = await import('yauzl');
  try {
    const zip = await fromBufferPromise(bytes);
    checkFileCount(zip.entryCount);
    const files = new Map<string, () => AsyncIterable<Buffer>>();
    let size = 0;
    for await (const entry of zip.eachEntry()) {
      size += entry.uncompressedSize;
      if (files.has(entry.fileName)) throw new Error(`two files are named ${entry.fileName}`);
      if (!entry.fileName.endsWith('/')) files.set(entry.fileName, () => unpack(zip, entry));
    }
    return { size, files };
  } catch (error) {
    throw damaged('zip archive or Excel workbook', error);
  }
}
