import { createRandom, InputError } from '@bellwether/core-math';
import { baumWelch, type StoppingRule, type VhmnFit } from './baum-welch.js';
import { checkCount, parseSequences, type Sequences } from './model.js';
import { dirichletStart, regimeStart, warmStart } from './starts.js';

/** The sizes and the concentration default to the paper's. */
export interface VhmnOptions extends Partial<StoppingRule> {
  /** J. Default 2. */
  readonly hiddenStates?: number;
  /** K. Default 30. */
  readonly visibleStates?: number;
  /** L. Default 30. */
  readonly observations?: number;
  /** Of the Dirichlet distribution that draws the start. Default 1000. */
  readonly concentration?: number;
  /** Starts to try. The likeliest fit is kept. Default 8. */
  readonly starts?: number;
  /** Of the starts. Default 1. */
  readonly seed?: number;
}

const TOLERANCE = 1e-3;
const CHALLENGER_ITERATIONS = 4;

/** Fits one episode from Dirichlet starts, in up to 1,000 iterations each by default. The maximum is a local one. */
export function fitVhmn(sequences: Sequences, options: VhmnOptions = {}): VhmnFit {
  const { hiddenStates = 2, visibleStates = 30, observations = 30, concentration = 1000 } = options;
  const { starts = 8, seed = 1, maxIterations = 1000, tolerance = TOLERANCE } = options;
  const sizes = { hiddenStates, visibleStates, observations };
  for (const [name, count] of Object.entries({ ...sizes, starts, maxIterations })) checkCount(name, count);
  if (!(concentration >= 0.1 && concentration < Infinity)) {
    throw new InputError(`concentration must be a finite number from 0.1, not ${concentration}`);
  }

  const parsed = parseSequences(sequences, sizes);
  const random = createRandom(seed);
  return Array.from({ length: starts }, () =>
    baumWelch(dirichletStart(sizes, concentration, random), parsed, { maxIterations, tolerance }),
  ).reduce(likelier);
}

/**
 * Refits after the episode has grown, in up to 20 iterations by default. The whole sequence may have been quantised
 * anew. A chain of warm starts can keep for good a poor maximum found on its first few steps, so each update
 * also tries a few iterations from a fresh start. When that wins, the hidden states may swap their numbers.
 */
export function updateVhmn(
  previous: VhmnFit,
  sequences: Sequences,
  { maxIterations = 20, tolerance = TOLERANCE }: Partial<StoppingRule> = {},
): VhmnFit {
  checkCount('maxIterations', maxIterations);
  const parsed = parseSequences(sequences, previous.model);
  const brief = { maxIterations: Math.min(maxIterations, CHALLENGER_ITERATIONS), tolerance };
  return likelier(
    baumWelch(warmStart(previous, parsed.visible), parsed, { maxIterations, tolerance }),
    baumWelch(regimeStart(previous.model, parsed.visible), parsed, brief),
  );
}

function likelier(holder: VhmnFit, challenger: VhmnFit): VhmnFit {
  const score = ({ convergence }: VhmnFit): number => convergence.logLikelihoods[convergence.iterations];
  return score(challenger) > score(holder) + TOLERANCE ? challenger : holder;
}
