import { filter, map, pipe, scan, type OperatorFunction } from 'rxjs';
import type { VhmnFit } from './baum-welch.js';
import { fitVhmn, updateVhmn, type VhmnOptions } from './fit.js';

interface Step {
  readonly visible: number;
  readonly observed: number;
}

interface Episode {
  readonly visible: readonly number[];
  readonly observed: readonly number[];
  readonly fit?: VhmnFit;
}

/** Emits a fit of all steps so far at each step: a cold fit of the first two, and warm updates from there. */
export function learnVhmn(options: VhmnOptions = {}): OperatorFunction<Step, VhmnFit> {
  const extend = ({ visible, observed, fit }: Episode, step: Step): Episode => {
    const longer = { visible: [...visible, step.visible], observed: [...observed, step.observed] };
    // One step cannot tell hidden states apart, and states that start equal stay equal.
    if (visible.length === 0) return longer;
    return { ...longer, fit: fit ? updateVhmn(fit, longer, options) : fitVhmn(longer, options) };
  };
  return pipe(
    scan(extend, { visible: [], observed: [] }),
    map(({ fit }) => fit),
    filter((fit) => fit !== undefined),
  );
}
