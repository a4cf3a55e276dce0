import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants } from 'node:zlib';

// A chain is mostly numbers of 17 digits, which take 9 bytes each as compressed text and 7 as doubles. So they are
// lifted out. The layout: their count; their first bytes, their second bytes and so on; then the text that is left.

/** A field's value, since a quote inside a string is escaped. `String` gives back just what `JSON.stringify` wrote. */
const LONG_NUMBER = /(?<=[a-z]":)-?\d+\.\d{9,}(?:e[-+]\d+)?/g;
/** JSON never holds it bare. */
const PLACEHOLDER = '\u0001';
const COUNT_BYTES = 4;
const NUMBER_BYTES = 8;
/** Higher ones take several times as long, and save under 2%. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } };

/** Shrinks the output of `JSON.stringify`, and loses not one character. */
export function compress(json: string): Promise<Uint8Array> {
  const numbers: number[] = [];
  const text = json.replace(LONG_NUMBER, (number) => {
    numbers.push(Number(number));
    return PLACEHOLDER;
  });
  const planes = Buffer.allocUnsafe(COUNT_BYTES + numbers.length * NUMBER_BYTES);
  planes.writeUInt32LE(numbers.length);
  const double = new DataView(new ArrayBuffer(NUMBER_BYTES));
  numbers.forEach((number, index) => {
    double.setFloat64(0, number);
    for (let byte = 0; byte < NUMBER_BYTES; byte++)
      planes[COUNT_BYTES + byte * numbers.length + index] = double.getUint8(byte);
  });
  return promisify(brotliCompress)(Buffer.concat([planes, Buffer.from(text)]), BROTLI);
}

export async function decompress(compressed: Uint8Array): Promise<string> {
  const bytes = await promisify(brotliDecompress)(compressed);
  const count = bytes.readUInt32LE();
  const double = new DataView(new ArrayBuffer(NUMBER_BYTES));
  let index = 0;
  return bytes.toString('utf8', COUNT_BYTES + count * NUMBER_BYTES).replaceAll(PLACEHOLDER, () => {
    for (let byte = 0; byte < NUMBER_BYTES; byte++)
      double.setUint8(byte, bytes[COUNT_BYTES + byte * count + index]);
    index++;
    return String(double.getFloat64(0));
  });
}
