import { InputError } from '@bellwether/core-math';
import { atLeast, peek } from './peek.js';

/** By the byte-order mark or, without one, by where the zero bytes of plain letters and digits fall. */
function encodingOf(head: Buffer): string {
  const zerosFrom = (first: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === first).length;
  const even = zerosFrom(0);
  const odd = zerosFrom(1);
  if (Math.min(even, odd) > head.length / 8) {
    throw new InputError('The file is binary, or in UTF-32. Save it as CSV in UTF-8.');
  }
  if ((head[0] === 0xff && head[1] === 0xfe) || odd > head.length / 4) return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || even > head.length / 4) return 'utf-16be';
  // An eighth of random bytes are control characters. Text has hardly any but tabs and line breaks.
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 32)).length;
  if (controls > Math.max(3, head.length / 20))
    throw new InputError('The file is binary. Export the data as CSV.');
  return 'utf-8';
}

/**
 * Bytes as text. What is not valid UTF-8 is read on as Windows-1252: digits and separators are the same in every
 * legacy code page, so a wrong guess can only garble words.
 */
export async function* decode(source: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const [head, bytes] = await peek(source, atLeast(256));
  const encoding = encodingOf(Buffer.concat(head).subarray(0, 256));
  let decoder = new TextDecoder(encoding, { fatal: encoding === 'utf-8' });
  for await (const chunk of bytes) {
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: true });
    } catch {
      decoder = new TextDecoder('windows-1252');
      text = decoder.decode(chunk, { stream: true });
    }
    yield text;
  }
}
