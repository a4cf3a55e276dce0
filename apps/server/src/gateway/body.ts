import type { IncomingMessage } from 'node:http';
import { LIMITS, ProtocolError } from '@bellwether/protocol';

/** What all bodies in progress may hold together. */
const MOST_BYTES_IN_ALL = 16 * LIMITS.bodyBytes;

const tooLarge = (): ProtocolError =>
  new ProtocolError(
    'too_large',
    `A body may be ${LIMITS.bodyBytes / 2 ** 20} MiB at most. Post it in parts.`,
  );

/** Reads request bodies within the limit on each, and on all of them at once. */
export class BodyReader {
  #bytesInAll = 0;

  /** The body counts towards the total until `use` is done with it. */
  async read<T>(request: IncomingMessage, use: (bytes: Buffer) => Promise<T>): Promise<T> {
    if (Number(request.headers['content-length']) > LIMITS.bodyBytes) throw tooLarge();
    const chunks: Buffer[] = [];
    let bytes = 0;
    try {
      // The socket has to outlive a refusal, or the client would never hear it.
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        chunks.push(chunk);
        bytes += chunk.length;
        this.#bytesInAll += chunk.length;
        if (bytes > LIMITS.bodyBytes) throw tooLarge();
        if (this.#bytesInAll > MOST_BYTES_IN_ALL) {
          throw new ProtocolError(
            'unavailable',
            'Too much is being posted at once. Send this again shortly.',
          );
        }
      }
      return await use(Buffer.concat(chunks));
    } catch (error) {
      throw error === request.errored ? new ProtocolError('bad_message', 'The body was cut short.') : error;
    } finally {
      this.#bytesInAll -= bytes;
    }
  }
}
