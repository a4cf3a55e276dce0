import type { Bar, MarketEvent } from '@bellwether/feed';

/** What has become known of a symbol, taken in at once. */
export interface Inputs {
  /** In any order. A repeat replaces, and bars outside the sessions are passed over. */
  readonly bars?: readonly Bar[];
  /** All the events known, in place of any before. Those of other symbols are passed over. */
  readonly events?: readonly MarketEvent[];
}

/** Bars may come bare. */
export type Input = Bar | readonly Bar[] | Inputs;

export function asInputs(input: Input): Inputs {
  if (Array.isArray(input)) return { bars: input };
  return 'time' in input ? { bars: [input] } : (input as Inputs);
}

/** One set of inputs with the effect of several in turn. */
export function mergeInputs(batch: readonly Inputs[]): Inputs & { readonly bars: readonly Bar[] } {
  return {
    bars: batch.flatMap(({ bars }) => bars ?? []),
    events: batch.findLast(({ events }) => events)?.events,
  };
}
