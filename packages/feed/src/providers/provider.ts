import type { SymbolBar, Tick } from '@bellwether/market';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A bar as a provider sends it: a minute, or all five. */
export type Part = SymbolBar;

/** What a message on the stream asks of the connection. */
export type StreamEvent =
  | { readonly type: 'send'; readonly message: object }
  | { readonly type: 'subscribed' }
  /** `ended` is false when the part may still grow. */
  | { readonly type: 'part'; readonly part: Part; readonly ended: boolean }
  /** A bar is forming, so the channel is alive. */
  | { readonly type: 'forming' }
  | { readonly type: 'tick'; readonly tick: Tick }
  | { readonly type: 'notice'; readonly message: string }
  | { readonly type: 'reconnect'; readonly message: string; readonly when: Urgency }
  /** A request is beyond the plan. That is fatal for the bars; once they are subscribed to, it can only be the ticks. */
  | { readonly type: 'refused'; readonly message: string }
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

export interface Page<Item> {
  readonly items: readonly Item[];
  readonly next?: URL | undefined;
}

/** What the user can do about an HTTP status that will not pass by itself. Undefined for one that will. */
export type Advice = (status: number) => string | undefined;

/** Something of one symbol that is fetched by REST. */
export interface Resource<Item> {
  readonly symbol: string;
  /** For messages, as "bars". */
  readonly what: string;
  /** The first page of each query. */
  readonly urls: readonly URL[];
  /** Throws if the body has the wrong shape. */
  readonly read: (body: unknown, url: URL) => Page<Item>;
  readonly advice: Advice;
  /** When to try again, for a provider whose passing faults come under any status, with a code in the body. */
  readonly retryWhen?: (body: unknown) => Urgency | undefined;
  /** Multiplies the pause after each page, to leave the bars their share of a rate limit. */
  readonly slowness?: number;
}

/** A declared dividend, in cash per share of its own day, or a split, in new shares for one old. */
export interface PricedAction {
  readonly kind: 'dividend' | 'special-dividend' | 'split';
  /** The ex-date, as YYYY-MM-DD. */
  readonly date: string;
  readonly value: number;
  /** A dividend that is not called special, but is not expected again. */
  readonly oneOff?: boolean;
}

/** Something that moves the price, and that no event can stand for. */
export interface UnpricedAction {
  readonly kind: 'unpriced';
  readonly date?: string;
  /** For messages, as "a spin-off". */
  readonly what: string;
  /** Whether it is to be expected again within a year. */
  readonly recurs?: boolean;
}

export type CorporateAction = PricedAction | UnpricedAction;

/** One contract's best bid and ask, in money per share. A side may be missing, or 0. */
export interface ProviderQuote {
  /** Its symbol, in the provider's spelling. */
  readonly contract: string;
  readonly bid?: number | null;
  readonly ask?: number | null;
  /** When it last changed, in epoch milliseconds. */
  readonly updated?: number;
  readonly quality?: 'delayed' | 'indicative';
}

export interface AdapterOptions {
  readonly symbols: readonly string[];
  readonly env: Environment;
  readonly ticks: boolean;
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
  /** What follows from the bars being subscribed to. */
  readonly onSubscribed?: readonly StreamEvent[];
  /** Throws if a message of a known type has the wrong shape. */
  readMessage(message: unknown, now: number): StreamEvent[];
  /** For a socket that is refused. */
  readonly advice: Advice;

  readonly headers: Readonly<Record<string, string>>;
  history(query: HistoryQuery): Resource<Part>;
  /** Those between two dates, and perhaps some more. */
  readonly corporateActions?: (symbol: string, from: string, to: string) => Resource<CorporateAction>;
  /** The whole chain. */
  readonly optionQuotes?: (symbol: string) => Resource<ProviderQuote>;
}
