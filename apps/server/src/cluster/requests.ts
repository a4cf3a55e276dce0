import type { ProtocolError } from '@bellwether/protocol';
import type { Answer, Query } from '../backend.js';
import type { SymbolInput } from '../symbol-input.js';

/** A gateway renews each demand this often. The owner drops one that has missed several. */
export const RENEW_MS = 2000;
export const DEMAND_TTL_MS = 5 * RENEW_MS;

/**
 * What is asked of a symbol's owner. The answer is `false` if it has let go of the request. To `open` and `renew` it is
 * otherwise the number of updates sent, by which a gateway sees that one was lost.
 * A `position` is in the stream of bars: the owner reads up to there before it answers.
 * Positions travel only here, in core NATS messages, which the broker does not store.
 */
export type OwnerRequest =
  | { readonly type: 'open'; readonly inbox: string; readonly query: Query; readonly position?: number }
  | { readonly type: 'renew' | 'close'; readonly inbox: string }
  | { readonly type: 'settle'; readonly position: number; readonly until: 'told' | 'priced' }
  | { readonly type: 'input'; readonly input: SymbolInput };

/** What an owner sends to a demand's inbox. An answer's `revision` is the position that it follows from. */
export type OwnerUpdate = Answer | ProtocolError['body'];
