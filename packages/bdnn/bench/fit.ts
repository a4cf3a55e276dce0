// Times a day's fits, and JᵀJ against ml-matrix. Run: npx tsx packages/bdnn/bench/fit.ts
import { Matrix } from 'ml-matrix';
import { fitNetwork, updateNetwork } from '../src/index.js';
import { evaluate, linearise } from '../src/objective.js';
import { noisyCurve } from '../test/noisy-curve.js';

/** The mean over the second of two rounds, when the code is compiled. */
function milliseconds(repeats: number, run: (index: number) => unknown): number {
  for (let index = 0; index < repeats; index++) run(index);
  const start = performance.now();
  for (let index = 0; index < repeats; index++) run(index);
  return Number(((performance.now() - start) / repeats).toPrecision(2));
}

const days = Array.from({ length: 50 }, (_, seed) => noisyCurve(77, seed));
const barEarlier = days.map((_, seed) => {
  const { inputs, targets } = days[seed];
  return fitNetwork({ inputs: inputs.slice(0, -1), targets: targets.slice(0, -1) });
});
const [{ layers, weights }] = barEarlier;
const problem = { layers, inputs: new Float64Array(77).fill(1), targets: new Float64Array(77) };
const position = evaluate(problem, weights);
const slopes = Matrix.ones(weights.length, 77);

console.table({
  'cold fit, ms': milliseconds(days.length, (day) => fitNetwork(days[day])),
  'warm update, ms': milliseconds(days.length, (day) => updateNetwork(barEarlier[day], days[day])),
  'Jacobian and JᵀJ, ms': milliseconds(2000, () => linearise(problem, position)),
  'JᵀJ alone in ml-matrix, ms': milliseconds(2000, () => slopes.mmul(slopes.transpose())),
});
