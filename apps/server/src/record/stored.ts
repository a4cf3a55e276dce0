import type { Bar } from '@bellwether/market';
import { ProtocolError } from '@bellwether/protocol';
import type { Archive } from '../archive.js';
import type { Backend, EventStore } from '../backend.js';
import type { Span } from '../symbol-input.js';

/** What can be read back: from a running server's backend, or from a store that is opened only to be read. */
export type Stored = Pick<Backend, 'listings' | 'archive' | 'storedBars'> & {
  readonly events: Pick<EventStore, 'read'>;
};

export const BARS_A_PAGE = 10_000;

export async function recordOf({ archive }: Stored): Promise<Archive> {
  if (archive && (await archive.hasRecord())) return archive;
  throw new ProtocolError('not_found', 'There is no record. Start the server with --record.');
}

/** A span's bars, oldest first, however many. */
export async function* pagesOfBars(
  stored: Stored,
  symbol: string,
  span: Span,
): AsyncGenerator<readonly Bar[]> {
  for (let { from } = span; ;) {
    const bars = await stored.storedBars(symbol, { from, to: span.to }, BARS_A_PAGE);
    if (bars.length > 0) yield bars;
    if (bars.length < BARS_A_PAGE) return;
    from = bars[bars.length - 1].time + 1;
  }
}
