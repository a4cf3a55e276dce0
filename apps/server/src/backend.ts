import type { BookQuery, ChainRequest, Contract } from '@bellwether/engine';
import type { Bar } from '@bellwether/market';
import type { ProtocolError, Status } from '@bellwether/protocol';
import type { Observable } from 'rxjs';
import type { Archive } from './archive.js';
import type { KeptEvent, Layer } from './events/layers.js';
import type { Ledger } from './events/ledger.js';
import type { Listing } from './listing.js';
import type { SentInput, Span } from './symbol-input.js';

/** What is wanted of a symbol. Those who want the same, as JSON, share one computation. */
export type Query = { readonly ticks?: true } & (
  | { readonly topic: 'quotes'; readonly request: ChainRequest }
  | ({ readonly topic: 'risk' } & BookQuery)
  | { readonly topic: 'model'; readonly until?: string }
  | { readonly topic: 'history'; readonly contract: Contract }
);

export interface Answer {
  /** The end of the newest bar behind the answer. */
  readonly time?: number;
  /** A chain's, as the payload has it. */
  readonly status?: Status;
  /** A chain's: what decides whether the record needs it. */
  readonly edition?: {
    /** A hash of the model, bars and events. */
    readonly basis: string;
    /** While the market is closed: 1 with option quotes from the very close, and 2 with later ones. Otherwise 0. */
    readonly closingQuotes: number;
  };
  /** Rises with the inputs behind the answer. */
  readonly revision?: number;
  /** Set once it cannot be shown to follow from the newest bars. */
  readonly isBehind?: true;
  /** The payload, serialised once, where it was computed. */
  readonly json: string;
}

/** An answer, or a fault that the next answer ends. */
export type Update = Answer | ProtocolError;

/** How far a symbol has been priced. */
export interface Progress {
  readonly symbol: string;
  /** The end of its newest bar. */
  readonly barsEnd: number | undefined;
  readonly isWarming: boolean;
  /** Whether its pricer is overdue with its inputs, failing or gone. */
  readonly isBehind: boolean;
}

/** Where events are kept. A write resolves once it is stored, and `settled` then waits for it. */
export interface EventStore {
  /** The events, with every change that was stored before the call. */
  read(): Promise<Ledger>;
  replace(layers: ReadonlyMap<Layer, readonly KeptEvent[]>): Promise<void>;
  /** Replaces the posts, all or nothing. One call at a time. `amend` runs again if another process came between. */
  amendPosts(amend: (posts: readonly KeptEvent[]) => readonly KeptEvent[]): Promise<void>;
}

/**
 * All that lies between a bar's arrival and its quotes. This is the one seam between a single process
 * (`embedded/`) and a cluster (`cluster/`): intake and gateway see nothing else, and both forms run the same `Pricer`.
 */
export interface Backend {
  readonly listings: ReadonlyMap<string, Listing>;
  /** Fires after `listings` has changed. */
  readonly listed: Observable<unknown>;
  /** Why bars cannot be taken or quoted just now, if so. */
  readonly outage: string | undefined;
  readonly events: EventStore;
  /** Market quotes and the record, if there is a store. */
  readonly archive: Archive | undefined;

  /** Makes a symbol known, with any real bars that were kept for it. */
  list(listing: Listing): Promise<void>;
  /** Forgets a symbol that has no bars. */
  unlist(symbol: string): Promise<void>;
  /** The bars of the model's window from `since` on, and at least `NEIGHBOURS` before it where there are so many. */
  bars(symbol: string, since: number): Promise<readonly Bar[]>;
  /** The first bars of a span, of all that are kept. */
  storedBars(symbol: string, span: Span, limit: number): Promise<readonly Bar[]>;
  /** Every span that was ever withdrawn. */
  withdrawn(symbol: string): Promise<readonly Span[]>;
  /**
   * Stores an input, and only then has it priced. Ticks are not stored. Changes to a symbol's bars come one call at a
   * time. Resolves to the number of bars written or removed.
   */
  take(symbol: string, input: SentInput): Promise<number>;
  /** Resolves once the symbol's pricer has been told of all that is stored, or else once it is ready for more. */
  settled(symbol: string, until: 'told' | 'priced'): Promise<void>;
  /**
   * An answer that reflects all that its pricer was told before, then one for each change.
   * Fails with a `ProtocolError` if the query is refused.
   */
  watch(symbol: string, query: Query): Observable<Update>;
  progress(): Promise<readonly Progress[]>;
  close(): Promise<void>;
}

/** How many earlier bars a new one is compared with. */
export const NEIGHBOURS = 3;
