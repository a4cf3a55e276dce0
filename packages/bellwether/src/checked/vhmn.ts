import { guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/vhmn';
import { anyNumber, number, numbers } from './numbers.js';
import { checkUnchanged } from './unchanged.js';

// The fit checks their ranges.
const amount = is.optional(anyNumber);
const options = is.optional(
  is.options<bare.VhmnOptions>({
    hiddenStates: amount,
    visibleStates: amount,
    observations: amount,
    concentration: amount,
    starts: amount,
    seed: is.optional(number),
    maxIterations: amount,
    tolerance: is.optional(number),
  }),
);
const sequences = is.shape<bare.Sequences>({ visible: numbers, observed: numbers });
const model = is.having('transition', "a fit's model");

function updateAsFitted(...[previous, steps, given]: Parameters<typeof bare.updateVhmn>): bare.VhmnFit {
  const { hiddenStates, visibleStates, observations } = previous.model;
  checkUnchanged(given, { hiddenStates, visibleStates, observations });
  return bare.updateVhmn(previous, steps, given);
}

export const fitVhmn: typeof bare.fitVhmn = guarded(bare.fitVhmn, { sequences, options });
export const updateVhmn: typeof bare.updateVhmn = guarded(updateAsFitted, {
  previous: is.having('model', 'a fit from fitVhmn'),
  sequences,
  options,
});
export const learnVhmn: typeof bare.learnVhmn = guarded(bare.learnVhmn, { options });
export const filterVhmn: typeof bare.filterVhmn = guarded(bare.filterVhmn, { model, visible: numbers });
export const scoreVhmn: typeof bare.scoreVhmn = guarded(bare.scoreVhmn, { model, sequences });
export const sampleVhmn: typeof bare.sampleVhmn = guarded(bare.sampleVhmn, {
  model,
  steps: is.integerFrom(0),
  random: is.having('uniform', 'a stream from createRandom'),
});
