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
export interface Peer {
  readonly channels: Set<string>;
  authenticated: boolean;
  send(frame: unknown): void;
}

/** The rows of a symbol that start in a range, both ends inclusive. */
export type Lookup = (symbol: string, from: number, to: number) => Row[];

/** How one provider speaks. */
export interface Dialect {
  readonly rowMs: number;
  readonly keys: Record<string, string>;
  greet(peer: Peer, url: URL): void;
  hear(peer: Peer, message: Record<string, unknown>): void;
  publish(peer: Peer, rows: readonly Row[], corrected: boolean): void;
  history(url: URL, headers: IncomingHttpHeaders, lookup: Lookup, pageRows: number): Reply;
}

export function letters({ open, high, low, close, volume }: Row): Record<string, number> {
  return { o: open, h: high, l: low, c: close, v: volume };
}
