import type { Bar } from '@bellwether/market';
import type { StoredMsg } from '@nats-io/jetstream';
import { withBars } from '../bar-window.js';
import type { Span } from '../symbol-input.js';
import { unpack } from './codec.js';

/** One message of a symbol's subject. */
export interface Entry {
  /** The position of the entry before, by which a reader sees a gap. */
  readonly previous: number;
  /** Entries since the last snapshot. */
  readonly depth: number;
  /** The symbol's newest bars, so that the next one can be checked without reading them all. */
  readonly newest: readonly Bar[];
  /** The bars that this entry adds or corrects. Absent, a reader must start again from `snapshot`. */
  readonly bars?: readonly Bar[];
  /** All bars that are retained, after this entry. It replaces every entry before it. */
  readonly snapshot?: readonly Bar[];
  /** Beside a snapshot: every span that was ever withdrawn. */
  readonly withdrawn?: readonly Span[];
}

/** What a symbol's entries add up to. */
export interface Loaded {
  readonly bars: readonly Bar[];
  readonly withdrawn: readonly Span[];
  readonly position: number;
}

/** A position is the stream's sequence number. */
export type Positioned = Entry & { readonly position: number };

export const NO_ENTRY: Positioned = { position: 0, previous: 0, depth: 0, newest: [] };
export const NOTHING: Loaded = { bars: [], withdrawn: [], position: 0 };

export const entryIn = ({ data, seq }: StoredMsg): Positioned => ({
  ...(unpack(data) as Entry),
  position: seq,
});

/** A span takes the place of those inside it, so that repeats do not pile up. */
export const withSpan = (spans: readonly Span[], span: Span): Span[] => [
  ...spans.filter(({ from, to }) => from < span.from || to > span.to),
  span,
];

export function withEntry(
  loaded: Loaded,
  { position, bars = [], snapshot, withdrawn = [] }: Positioned,
): Loaded {
  return snapshot
    ? { bars: snapshot, withdrawn, position }
    : { ...loaded, bars: withBars(loaded.bars, bars), position };
}
