import { InputError } from '@bellwether/core-math';
import { checkCount } from './model.js';

/** Equal bins across a range of values. */
export interface Quantiser {
  /** The bin of a value. A value outside the range takes the nearest bin. */
  readonly bin: (value: number) => number;
  /** The value in the middle of a bin. */
  readonly centre: (bin: number) => number;
}

/** Prices in cents often sit on an edge. This share of a bin stops rounding from choosing their side. */
const EDGE_MARGIN = 1e-9;

/** bin = ⌊(value − min) / width⌋, clamped to 0 … `bins` − 1. If all values are equal, everything is bin 0. */
export function createQuantiser(values: ArrayLike<number>, bins: number): Quantiser {
  checkCount('bins', bins);
  if (values.length === 0) throw new InputError('A quantiser needs at least one value');
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new InputError(`Value ${i} is ${values[i]}: give finite numbers`);
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  const width = (high - low) / bins;
  return {
    bin: (value) =>
      width > 0 ? Math.max(0, Math.min(bins - 1, Math.floor((value - low) / width + EDGE_MARGIN))) : 0,
    centre: (bin) => low + (bin + 0.5) * width,
  };
}
