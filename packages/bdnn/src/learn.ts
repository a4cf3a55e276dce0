import { filter, map, pipe, scan, type OperatorFunction } from 'rxjs';
import { fitNetwork, updateNetwork } from './fit.js';
import type { NetworkOptions } from './options.js';
import type { Posterior } from './posterior.js';

interface Point {
  readonly input: number;
  readonly target: number;
}

interface Seen {
  readonly inputs: readonly number[];
  readonly targets: readonly number[];
  readonly posterior?: Posterior;
}

/** Emits the posterior given all points so far, at each point: a cold fit of the first, and then warm updates. */
export function learnNetwork(options: NetworkOptions = {}): OperatorFunction<Point, Posterior> {
  const extend = ({ inputs, targets, posterior }: Seen, { input, target }: Point): Seen => {
    const data = { inputs: [...inputs, input], targets: [...targets, target] };
    return {
      ...data,
      posterior: posterior ? updateNetwork(posterior, data, options) : fitNetwork(data, options),
    };
  };
  return pipe(
    scan(extend, { inputs: [], targets: [] }),
    map(({ posterior }) => posterior),
    filter((posterior) => posterior !== undefined),
  );
}
