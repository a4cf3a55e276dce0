import { gunzipSync, gzipSync } from 'node:zlib';

/** A broker takes messages of 1 MiB by default. Only a whole window of bars or a very wide chain comes near. */
const COMPRESS_ABOVE_BYTES = 256 * 1024;
const GZIP_FIRST_BYTE = 0x1f;

/** JSON, gzipped if it is large. */
export function pack(value: unknown): Uint8Array {
  const bytes = Buffer.from(JSON.stringify(value));
  return bytes.length > COMPRESS_ABOVE_BYTES ? gzipSync(bytes) : bytes;
}

/** What is on the broker was checked on its way into the cluster, and its format is fixed by the subject's version. */
export function unpack(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes[0] === GZIP_FIRST_BYTE ? gunzipSync(bytes) : bytes));
}
