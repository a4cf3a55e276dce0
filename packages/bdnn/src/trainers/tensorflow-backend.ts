import * as tf from '@tensorflow/tfjs-core';
// In Node, tfjs-core registers no gradients of its own. Loading tfjs-layers does.
import '@tensorflow/tfjs-layers';

export interface Candidate {
  readonly backend: 'native' | 'wasm';
  /** Registers the backend, and gives the name that TensorFlow.js knows it by. */
  load(): Promise<string>;
}

/** In a variable, so that neither compiler nor bundler looks for a package that may not be installed. */
const NATIVE_PACKAGE = '@tensorflow/tfjs-node';

export const native: Candidate = {
  backend: 'native',
  async load() {
    await import(NATIVE_PACKAGE);
    return 'tensorflow';
  },
};

export const wasm: Candidate = {
  backend: 'wasm',
  async load() {
    await import('@tensorflow/tfjs-backend-wasm');
    return 'wasm';
  },
};

/** A backend can load and still throw at its first operation, so ask it for a gradient that is known. */
function probe(): void {
  const slope = tf.tidy(
    () =>
      tf
        .grad((x) => tf.tanh(tf.matMul(x, [[2]])))(tf.tensor2d([[0]]))
        .dataSync()[0],
  );
  if (!(Math.abs(slope - 2) < 1e-5)) throw new Error(`it gave a slope of ${slope} for 2`);
}

/** Switches TensorFlow.js to the first candidate that loads and passes the probe. */
export async function chooseBackend(candidates: readonly Candidate[]): Promise<Candidate['backend']> {
  const failures: string[] = [];
  for (const candidate of candidates) {
    try {
      if (!(await tf.setBackend(await candidate.load()))) throw new Error('it did not start');
      probe();
      return candidate.backend;
    } catch (error) {
      failures.push(`${candidate.backend}: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
  throw new Error(
    `No TensorFlow.js backend works here (${failures.join('; ')}). Use the gauss-newton trainer.`,
  );
}
