import type { ProtocolError } from '@bellwether/protocol';
import type { Answer, Query } from '../backend.js';
import type { SymbolInput } from '../symbol-input.js';

/** A gateway renews each demand this often. The owner drops one that has missed several. */
export const RENEW_MS = 2000;
export const DEMAND_TTL_MS = 5 * RENEW_MS;

/**
 * What is asked of a symbol's owner. `open` and `renew` are answered with whether the demand stands.
 * A `position` is in the stream of bars: the owner reads up to there before it answers.
 * Positions travel only here, in core NATS messages, which the broker does not store.
 */
export type OwnerRequest =
  | { readonly type: 'open'; readonly inbox: string; readonly query: Query; readonly position?: number }
  | { readonly type: 'renew' | 'close'; readonly inbox: string }
  | { readonly type: 'settle'; readonly position: number; readonly until: 'told' | 'priced' }
  | { readonly type: 'input'; readonly input: SymbolInput };

/** What an owner sends to a demand's inbox. */
export type OwnerUpdate = Answer | ProtocolError['body'];
