import { InputError } from '@bellwether/core-math';

/**
 * A visible-hidden Markov network (the paper's Γ). A hidden Markov chain emits a visible state, and the visible
 * state emits an observation. Matrices are flat and row-major, and every row sums to 1.
 */
export interface Vhmn {
  /** J */
  readonly hiddenStates: number;
  /** K */
  readonly visibleStates: number;
  /** L */
  readonly observations: number;
  /** Z: the first hidden state. */
  readonly initial: Float64Array;
  /** A, J × J: the next hidden state, given this one. */
  readonly transition: Float64Array;
  /** B, J × K: the visible state, given the hidden state. */
  readonly emission: Float64Array;
  /** C, K × L: the observation, given the visible state. */
  readonly observation: Float64Array;
}

export type Sizes = Pick<Vhmn, 'hiddenStates' | 'visibleStates' | 'observations'>;

/** One episode: a visible state (S) and an observation (O) at each step, as whole numbers from 0. */
export interface Sequences {
  readonly visible: ArrayLike<number>;
  readonly observed: ArrayLike<number>;
}

export function checkCount(name: string, count: number): void {
  if (!Number.isInteger(count) || count < 1) {
    throw new InputError(`${name} must be a whole number from 1, not ${count}`);
  }
}

/** Checks symbols, and copies them into the one kind of array that the inner loops see. */
export function parseSymbols(name: string, symbols: ArrayLike<number>, limit: number): Int32Array {
  const parsed = new Int32Array(symbols);
  for (let t = 0; t < parsed.length; t++) {
    if (parsed[t] !== symbols[t] || parsed[t] < 0 || parsed[t] >= limit) {
      throw new InputError(`${name}[${t}] is ${symbols[t]}: give a whole number from 0 to ${limit - 1}`);
    }
  }
  return parsed;
}

export function parseSequences(
  { visible, observed }: Sequences,
  sizes: Sizes,
): { visible: Int32Array; observed: Int32Array } {
  if (visible.length !== observed.length || visible.length === 0) {
    throw new InputError(
      `Give equal numbers of visible states and observations, from 1, not ${visible.length} and ${observed.length}`,
    );
  }
  return {
    visible: parseSymbols('visible', visible, sizes.visibleStates),
    observed: parseSymbols('observed', observed, sizes.observations),
  };
}
