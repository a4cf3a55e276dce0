import type { SymbolBar } from '../bar.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A bar as a provider sends it: a minute, or all five. */
export type Part = SymbolBar;

/** What a message on the stream asks of the connection. */
export type StreamEvent =
  | { readonly type: 'send'; readonly message: object }
  | { readonly type: 'subscribed' }
  /** `ended` is false when the part may still grow. */
  | { readonly type: 'part'; readonly part: Part; readonly ended: boolean }
  | { readonly type: 'notice'; readonly message: string }
  | { readonly type: 'reconnect'; readonly message: string; readonly when: Urgency }
  | { readonly type: 'fatal'; readonly message: string };

export type Urgency = 'at once' | 'soon' | 'much later';

export interface HistoryQuery {
  readonly symbol: string;
  /** Bounds on a part's start, both inclusive. */
  readonly from: number;
  readonly to: number;
  /** Whether to restate prices from before a split. */
  readonly adjusted: boolean;
}

export interface Page {
  readonly parts: readonly Part[];
  readonly next: URL | undefined;
}

/** All that differs between providers. An adapter only translates: it opens nothing and keeps no state. */
export interface Provider {
  readonly name: string;
  /** The length of a part. History is fetched at this length too, so that a correction finds its neighbours. */
  readonly partMs: number;
  /** How far the plan's data lags the market. */
  readonly delayMs: number;
  /** Struck out of every message. */
  readonly secrets: readonly string[];

  readonly streamUrl: URL;
  /** What follows from the socket opening. */
  readonly onOpen: readonly StreamEvent[];
  /** Throws if a message of a known type has the wrong shape. */
  readMessage(message: unknown, now: number): StreamEvent[];

  readonly headers: Readonly<Record<string, string>>;
  firstPages(query: HistoryQuery): URL[];
  readPage(body: unknown, url: URL, query: HistoryQuery): Page;
  /** What the user can do about an HTTP status that will not pass by itself. Undefined for one that will. */
  remedy(status: number): string | undefined;
}
