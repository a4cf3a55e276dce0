import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile, readdir, writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';

/** The compiler runs as a command, because importing it would redeclare JavaScript's own types for the workspace. */
const COMPILER = 'node_modules/assemblyscript/bin/asc.js';
const FLAGS = '-O3 --runtime stub --enable simd --noAssert --use abort='.split(' ');

async function compile(name: string): Promise<void> {
  const binary = `node_modules/.cache/kernels/${name}.wasm`;
  await promisify(execFile)(process.execPath, [
    COMPILER,
    `packages/${name}/assembly/index.ts`,
    '--outFile',
    binary,
    ...FLAGS,
  ]);
  const base64 = await readFile(binary, 'base64');
  await writeFile(
    `packages/${name}/src/kernel.generated.ts`,
    `export const KERNEL_BASE64: string = '${base64}';\n`,
  );
}

/** Compiles each package's `assembly/` folder, and embeds it in a module so that any bundler carries it along. */
export async function compileKernels(): Promise<void> {
  const names = await readdir('packages');
  await Promise.all(names.filter((name) => existsSync(`packages/${name}/assembly`)).map(compile));
}
