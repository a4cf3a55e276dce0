import type { Episode } from './episode.js';

/** A session in one of two hidden states. */
export interface HiddenState {
  /** Equally likely price changes. */
  readonly changes: ArrayLike<number>;
  /** The chance, at each bar, of moving to the other state. */
  readonly leaveChance: number;
  /** The chance of this state at the episode's first step, on average over its steps, and at its newest. */
  readonly chances: { readonly first: number; readonly mean: number; readonly newest: number };
}

/**
 * How a bar of a session like the episode may move: one sample of equally likely changes, or two states that a path
 * moves between. Only the shape counts, since the drift is removed and the forecaster sets the size.
 */
export type Imitation =
  { readonly changes: ArrayLike<number> } | { readonly states: readonly [HiddenState, HiddenState] };

/** The shape of moves. It must be a function of the episode alone, or a restart would change the prices. */
export type Imitator = (episode: Episode) => Imitation;
