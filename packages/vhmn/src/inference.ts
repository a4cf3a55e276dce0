import { ForwardBackward } from './forward-backward.js';
import { parseSequences, parseSymbols, type Sequences, type Vhmn } from './model.js';

/**
 * P(hidden state at t | visible states up to t), at `t * hiddenStates + state`. Observations add nothing to this.
 * A visible state that the model has never seen is passed over, and filtering goes on.
 */
export function filterVhmn(model: Vhmn, visible: ArrayLike<number>): Float64Array {
  const pass = new ForwardBackward(model, parseSymbols('visible', visible, model.visibleStates));
  pass.forward();
  return pass.filtered;
}

/** log P(S, O | Γ). It is −Infinity for sequences that the model rules out. */
export function scoreVhmn(model: Vhmn, sequences: Sequences): number {
  const { visible, observed } = parseSequences(sequences, model);
  return new ForwardBackward(model, visible).forward() + scoreObservations(model, visible, observed);
}

/** log P(O | S). */
export function scoreObservations(model: Vhmn, visible: Int32Array, observed: Int32Array): number {
  let sum = 0;
  for (let t = 0; t < visible.length; t++) {
    sum += Math.log(model.observation[visible[t] * model.observations + observed[t]]);
  }
  return sum;
}
