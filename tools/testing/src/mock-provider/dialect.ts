import type { IncomingHttpHeaders } from 'node:http';

/** A bar of any length. The mocks share no code with the feed that they test. */
export interface Row {
  readonly symbol: string;
  readonly time: number;
  readonly open: number;
  readonly high: number;
  readonly low: number;
  readonly close: number;
  readonly volume: number;
}

export interface Reply {
  readonly status?: number;
  readonly headers?: Record<string, string>;
  readonly body: unknown;
}

/** One client of the stream. */
export interface StreamClient {
  readonly channels: Set<string>;
  authenticated: boolean;
  send(frame: unknown): void;
}

/** The rows of a symbol that start in a range, both ends inclusive. */
export type Lookup = (symbol: string, from: number, to: number) => Row[];

/** A dividend or a split. A split's value is new shares for one old. */
export interface Action {
  readonly symbol: string;
  readonly kind: 'dividend' | 'special' | 'split';
  readonly date: string;
  readonly value: number;
}

export interface Trade {
  readonly symbol: string;
  readonly time: number;
  readonly price: number;
  readonly conditions?: readonly string[];
}

/** An option's quote in dollars. A side of 0 is empty. */
export interface Option {
  readonly symbol: string;
  /** Where it is not the symbol, as for an adjusted contract. */
  readonly root?: string;
  readonly expiry: string;
  readonly strike: number;
  readonly right: 'call' | 'put';
  readonly bid: number;
  readonly ask: number;
  readonly updated: number;
  readonly forward?: number;
  readonly delayed?: boolean;
}

/** What the provider knows when it answers a request. */
export interface ProviderState {
  readonly time: number;
  readonly lookup: Lookup;
  readonly actions: readonly Action[];
  readonly options: readonly Option[];
  readonly pageRows: number;
}

/** How one provider speaks. */
export interface Dialect {
  readonly rowMs: number;
  readonly keys: Record<string, string>;
  greet(peer: StreamClient, url: URL): void;
  hear(peer: StreamClient, message: Record<string, unknown>): void;
  publish(peer: StreamClient, rows: readonly Row[], corrected: boolean): void;
  trade(peer: StreamClient, trade: Trade): void;
  answer(url: URL, headers: IncomingHttpHeaders, state: ProviderState): Reply;
}

/** The page that starts at an offset, and the offset of the next if there is one. */
export function pageOf<T>(all: readonly T[], offset: unknown, size: number): { page: T[]; next?: string } {
  const end = Number(offset ?? 0) + size;
  return { page: all.slice(Number(offset ?? 0), end), next: end < all.length ? String(end) : undefined };
}

export function letters({ open, high, low, close, volume }: Row): Record<string, number> {
  return { o: open, h: high, l: low, c: close, v: volume };
}

export function occSymbol({ symbol, root = symbol, expiry, right, strike }: Option): string {
  return (
    root +
    expiry.slice(2).replaceAll('-', '') +
    right[0].toUpperCase() +
    String(strike * 1000).padStart(8, '0')
  );
}
