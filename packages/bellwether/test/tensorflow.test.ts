import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { needTfjsNode, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';

// A process has one backend, so each fit runs in its own, on the build.
const PROGRAM = `
  import { fitNetwork, loadTrainer, predict } from 'bellwether/bdnn';
  import { createRandom } from 'bellwether/core-math';
  const random = createRandom(1);
  const inputs = Array.from({ length: 77 }, () => random.normal());
  const targets = inputs.map((input) => Math.tanh(2 * input) + 0.3 * random.normal());
  const trainer = await loadTrainer('tensorflow');
  const [early, last] = [{ maxIterations: 3 }, {}].map((options) => {
    const network = fitNetwork({ inputs, targets }, { trainer, ...options });
    return { ...network.convergence, predictions: inputs.map((input) => predict(network, input)) };
  });
  console.log(JSON.stringify({ backend: trainer.backend, early, last }));
`;

async function fitWith(NODE_PATH) {
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', PROGRAM], {
    env: { ...process.env, NODE_PATH },
  });
  return JSON.parse(stdout);
}

test('tfjs-node finds the fit that the bundled WebAssembly backend finds', async (context) => {
  const [native, wasm] = await Promise.all([needTfjsNode(context), ''].map(fitWith));
  expect([native.backend, wasm.backend]).toEqual(['native', 'wasm']);
  const deviationsApart = (fit) =>
    Math.max(
      ...wasm[fit].predictions.map(
        ({ mean, variance }, at) => Math.abs(native[fit].predictions[at].mean - mean) / Math.sqrt(variance),
      ),
    );
  // For 60 steps they differ by the rounding of single precision. Near the mode Adam swings, which magnifies that.
  expect(deviationsApart('early')).toBeLessThan(1e-4);
  expect([native.last.converged, wasm.last.converged]).toEqual([true, true]);
  expect(deviationsApart('last')).toBeLessThan(0.1);
});

test('a tfjs-node that cannot load gives way to the bundled backend', async (context) => {
  const modules = scratchFolder(context);
  mkdirSync(join(modules, '@tensorflow/tfjs-node'), { recursive: true });
  writeFileSync(join(modules, '@tensorflow/tfjs-node/index.js'), 'throw new Error("no binding")');
  expect((await fitWith(modules)).backend).toBe('wasm');
});
