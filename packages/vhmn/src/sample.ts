import type { Random } from '@bellwether/core-math';
import type { Vhmn } from './model.js';
import { drawFromRow } from './rows.js';

/** Imitates an episode of `steps` steps. To go on from a filtered state, pass a model with that `initial`. */
export function sampleVhmn(
  model: Vhmn,
  steps: number,
  random: Random,
): { hidden: Int32Array; visible: Int32Array; observed: Int32Array } {
  const hidden = new Int32Array(steps);
  const visible = new Int32Array(steps);
  const observed = new Int32Array(steps);
  for (let t = 0; t < steps; t++) {
    hidden[t] =
      t === 0
        ? drawFromRow(model.initial, 0, model.hiddenStates, random)
        : drawFromRow(model.transition, hidden[t - 1], model.hiddenStates, random);
    visible[t] = drawFromRow(model.emission, hidden[t], model.visibleStates, random);
    observed[t] = drawFromRow(model.observation, visible[t], model.observations, random);
  }
  return { hidden, visible, observed };
}
