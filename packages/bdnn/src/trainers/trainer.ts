import type { Linearisation, Position, Precisions, Problem } from '../objective.js';

export type TrainerName = 'gauss-newton' | 'tensorflow';

/** A way down to the posterior's mode. Get one from `loadTrainer`; from then on it is synchronous. */
export interface Trainer {
  readonly name: TrainerName;
  /** What does the arithmetic: plain JavaScript, or one of TensorFlow.js's backends. */
  readonly backend: 'javascript' | 'native' | 'wasm';
  /** For this package's own use. */
  begin(problem: Problem): Descent;
}

export interface Descent {
  /** A position whose loss is no higher. */
  step(from: Linearisation, precisions: Precisions): Position;
  /** Frees what the descent holds. */
  end(): void;
}
