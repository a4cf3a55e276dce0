import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';

/** The compiler runs as a command, because importing it would redeclare JavaScript's own types for the workspace. */
const COMPILER = 'node_modules/assemblyscript/bin/asc.js';
const FLAGS = '-O3 --runtime stub --enable simd --noAssert --use abort='.split(' ');

/** Compiles a project's `assembly/` folder, and embeds it in a module so that any bundler carries it along. */
export async function compileKernel(project: string): Promise<void> {
  const binary = `node_modules/.cache/kernels/${basename(project)}.wasm`;
  await promisify(execFile)(process.execPath, [
    COMPILER,
    `${project}/assembly/index.ts`,
    '--outFile',
    binary,
    ...FLAGS,
  ]);
  const base64 = await readFile(binary, 'base64');
  await writeFile(
    `${project}/src/kernel.generated.ts`,
    `export const KERNEL_BASE64: string = '${base64}';\n`,
  );
}
