import type { ReadyOutlook } from '../outlook/outlook.js';
import type { Scenarios } from '../scenarios/scenarios.js';

/** Results that are kept for one bar of a symbol. Past this many, the oldest goes. */
const MOST_KEPT = 512;

const keptByBar = new WeakMap<Scenarios, Map<string, { readonly basis: unknown; readonly value: unknown }>>();

/** Computes once for each bar and key, and again if `basis` is another object. Each key must name one type of value. */
export function keptForBar<Value>(
  { scenarios }: ReadyOutlook,
  key: string,
  basis: unknown,
  compute: () => Value,
): Value {
  const kept = keptByBar.get(scenarios) ?? new Map<string, { basis: unknown; value: unknown }>();
  keptByBar.set(scenarios, kept);
  const found = kept.get(key);
  if (found && found.basis === basis) return found.value as Value;
  const value = compute();
  kept.set(key, { basis, value });
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  return value;
}
