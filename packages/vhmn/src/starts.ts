import { type Random, extend } from '@bellwether/core-math';
import { countEmissions, type Start, type VhmnFit } from './baum-welch.js';
import type { Sizes } from './model.js';
import { dirichletRows, normaliseInto } from './rows.js';

/** Baum-Welch never revives a probability of 0, so a start moves every row this far towards uniform. */
const SMOOTHING = 0.02;

/** The paper's start: every row drawn from a Dirichlet distribution. */
export function dirichletStart(sizes: Sizes, concentration: number, random: Random): Start {
  const { hiddenStates, visibleStates } = sizes;
  return extend(sizes, {
    initial: dirichletRows(1, hiddenStates, concentration, random),
    transition: dirichletRows(hiddenStates, hiddenStates, concentration, random),
    emission: dirichletRows(hiddenStates, visibleStates, concentration, random),
  });
}

/** Keeps which hidden state each step was in, not the old emissions, which new bins would put out of line. */
export function warmStart({ model, smoothed }: VhmnFit, visible: Int32Array): Start {
  const states = new Float64Array(visible.length * model.hiddenStates).fill(1 / model.hiddenStates);
  states.set(smoothed.subarray(0, states.length));
  return startFromStates(model, visible, states, model.transition);
}

/** Lasting hidden states that share out the visible states from low to high, as regimes of a price tend to. */
export function regimeStart(sizes: Sizes, visible: Int32Array): Start {
  const { hiddenStates } = sizes;
  const sorted = visible.toSorted();
  const states = new Float64Array(visible.length * hiddenStates);
  visible.forEach((state, t) => {
    const rank = (sorted.indexOf(state) + sorted.lastIndexOf(state)) / 2;
    states[t * hiddenStates + Math.floor((rank * hiddenStates) / visible.length)] = 1;
  });
  const staying = new Float64Array(hiddenStates ** 2).map((_, i) => (i % (hiddenStates + 1) === 0 ? 1 : 0));
  return startFromStates(sizes, visible, states, staying);
}

function startFromStates(
  sizes: Sizes,
  visible: Int32Array,
  states: Float64Array,
  transition: Float64Array,
): Start {
  const { hiddenStates, visibleStates, observations } = sizes;
  const smooth = (probability: number): number => (1 - SMOOTHING) * probability + SMOOTHING / hiddenStates;
  const smoothed = states.map(smooth);
  const emission = new Float64Array(hiddenStates * visibleStates);
  countEmissions(emission, sizes, visible, smoothed);
  normaliseInto(emission, emission, visibleStates);
  const initial = smoothed.slice(0, hiddenStates);
  return { hiddenStates, visibleStates, observations, initial, transition: transition.map(smooth), emission };
}
