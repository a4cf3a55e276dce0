import type { MarketQuotes, SymbolMarketQuotes } from '@bellwether/market';
import type { KV } from '@nats-io/kv';
import { filter, lastValueFrom, map, timeout, toArray } from 'rxjs';
import { iterate } from './broker.js';
import { pack, unpack } from './codec.js';
import { tokenOf } from './names.js';
import { withinPayload } from './writes.js';

export const SNAPSHOTS_KEPT = 16;
const READ_TIMEOUT_MS = 10_000;

/** Each symbol's newest snapshots of the market's quotes, for the pricer that takes it over. */
export class QuoteBucket {
  constructor(private readonly bucket: KV) {}

  async put(snapshot: SymbolMarketQuotes): Promise<void> {
    const payload = pack(snapshot);
    await withinPayload(payload, () => this.bucket.put(tokenOf(snapshot.symbol), payload));
  }

  load(symbol: string): Promise<MarketQuotes[]> {
    return lastValueFrom(
      iterate(() => this.bucket.history({ key: tokenOf(symbol) })).pipe(
        timeout(READ_TIMEOUT_MS),
        filter(({ operation }) => operation === 'PUT'),
        map(({ value }) => unpack(value) as MarketQuotes),
        toArray(),
      ),
    );
  }

  clear(symbol: string): Promise<void> {
    return this.bucket.purge(tokenOf(symbol));
  }
}
