import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '@bellwether/engine';

/** A worker has a memory for each of the three kernels. It gives their address space back when it ends. */
const TRIAL = 'globalThis.held = [1, 2, 3].map(() => new WebAssembly.Memory({ initial: 1 }))';

/** Refuses to start under a `ulimit -v` at which every quote would fail. V8 reserves some 10 GB for each memory. */
export async function checkAddressSpace(): Promise<void> {
  const limits = await readFile('/proc/self/limits', 'utf8').catch(() => '');
  if (!/^Max address space +\d/m.test(limits)) return;
  await once(new Worker(TRIAL, { eval: true }), 'exit').catch(() => {
    throw new InputError(
      'The limit on virtual memory (ulimit -v) leaves no room for WebAssembly. ' +
        'Raise it, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
    );
  });
}
