import { readPricePaths } from '@bellwether/readers';
import type { Paths } from '@bellwether/rl-pricer';
import { printDiagnostics } from '../output/diagnostics.js';
import { sourceOf } from '../options/source.js';

/** Reads a table of scenarios whose equal steps span `years`. */
export async function readPaths(file: string, years: number): Promise<Paths> {
  const { paths, diagnostics } = await readPricePaths(sourceOf(file));
  printDiagnostics(diagnostics);
  const count = paths.length;
  const steps = paths[0].length - 1;
  const prices = new Float64Array(count * (steps + 1));
  for (const [path, row] of paths.entries()) {
    for (let step = 0; step <= steps; step++) prices[step * count + path] = row[step];
  }
  return {
    count,
    years: Float64Array.from({ length: steps + 1 }, (_, step) => (years * step) / steps),
    prices,
  };
}
