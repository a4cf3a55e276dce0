import type * as Core from '@tensorflow/tfjs-core';

export type TensorFlow = typeof Core;

export interface Candidate {
  readonly backend: 'native' | 'wasm';
  /** Loads a TensorFlow.js that has the backend, and gives the name that it knows the backend by. */
  load(): Promise<{ tf: TensorFlow; name: string }>;
}

export interface Backend {
  readonly backend: Candidate['backend'];
  readonly tf: TensorFlow;
}

export const native: Candidate = {
  backend: 'native',
  async load() {
    // Neither compiler nor bundler follows this to a package that may be missing. Unlike `import`, it heeds NODE_PATH.
    const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    return Promise.resolve({ tf: load('@tensorflow/tfjs-node') as TensorFlow, name: 'tensorflow' });
  },
};

export const wasm: Candidate = {
  backend: 'wasm',
  load: async () => ({ tf: (await import('./tensorflow.vendored.js')).tf, name: 'wasm' }),
};

/** A backend can load and still throw at its first operation, so ask it for a gradient that is known. */
function probe(tf: TensorFlow): void {
  const slope = tf.tidy(
    () =>
      tf
        .grad((x) => tf.tanh(tf.matMul(x, [[2]])))(tf.tensor2d([[0]]))
        .dataSync()[0],
  );
  if (!(Math.abs(slope - 2) < 1e-5)) throw new Error(`it gave a slope of ${slope} for 2`);
}

/** The first candidate that loads and passes the probe. */
export async function chooseBackend(candidates: readonly Candidate[]): Promise<Backend> {
  const failures: string[] = [];
  for (const candidate of candidates) {
    try {
      const { tf, name } = await candidate.load();
      if (!(await tf.setBackend(name))) throw new Error('it did not start');
      probe(tf);
      return { backend: candidate.backend, tf };
    } catch (error) {
      failures.push(`${candidate.backend}: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
  throw new Error(
    `No TensorFlow.js backend works here (${failures.join('; ')}). Use the gauss-newton trainer.`,
  );
}
