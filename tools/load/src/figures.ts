import { mean, quantile } from '@bellwether/core-math';

export const round = (value: number): number => Number(value.toPrecision(3));

export function percentile(values: readonly number[], share: number): number {
  return round(quantile(Float64Array.from(values).sort(), share));
}

/** The mean of each quarter of a series, which shows a trend that a saw-tooth of collections would hide. */
export function quarters(values: readonly number[]): number[] {
  const edge = (quarter: number): number => Math.round((values.length * quarter) / 4);
  return [0, 1, 2, 3].map((quarter) => round(mean(values.slice(edge(quarter), edge(quarter + 1)))));
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
