import { quantile } from '@bellwether/core-math';

export interface Timing {
  readonly medianMs: number;
  readonly quartilesMs: readonly [number, number];
}

/** Enough calls for the compiler to have optimised what matters. */
const WARM_UP_RUNS = 5;

export function timingOf(timesMs: readonly number[]): Timing {
  const sorted = timesMs.toSorted((a, b) => a - b);
  return { medianMs: quantile(sorted, 0.5), quartilesMs: [quantile(sorted, 0.25), quantile(sorted, 0.75)] };
}

export function time(work: () => unknown, runs = 25): Timing {
  const timesMs = Array.from({ length: WARM_UP_RUNS + runs }, () => {
    const started = performance.now();
    work();
    return performance.now() - started;
  });
  return timingOf(timesMs.slice(WARM_UP_RUNS));
}

function formatTiming({ medianMs, quartilesMs }: Timing): string {
  const [median, low, high] = [medianMs, ...quartilesMs].map((ms) => Number(ms.toPrecision(3)));
  return `${median} ms (${low} to ${high})`;
}

export function show(what: string, timing: Timing, remark = ''): void {
  console.log(`  ${what.padEnd(52)}${formatTiming(timing).padEnd(28)}${remark}`.trimEnd());
}

export const times = (ratio: number): string => `${Number(ratio.toPrecision(3))} x`;

/** A median, with the least and the most. */
export function spreadOf(values: readonly number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  const [median, least, most] = [0.5, 0, 1].map((share) => Number(quantile(sorted, share).toPrecision(3)));
  return `${median} [${least} to ${most}]`;
}
