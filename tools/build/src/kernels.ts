import { existsSync } from 'node:fs';
import { readdir, writeFile } from 'node:fs/promises';
import asc from 'assemblyscript/asc';

const FLAGS = '-O3 --runtime stub --enable simd --noAssert --use abort='.split(' ');

async function compile(entry: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, '--outFile', 'kernel.wasm', ...FLAGS], {
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  return binary;
}

/** Compiles each package's `assembly/` folder, and embeds it in a module so that any bundler carries it along. */
export async function compileKernels(): Promise<void> {
  for (const name of await readdir('packages')) {
    const entry = `packages/${name}/assembly/index.ts`;
    if (!existsSync(entry)) continue;
    const base64 = Buffer.from(await compile(entry)).toString('base64');
    await writeFile(
      `packages/${name}/src/kernel.generated.ts`,
      `export const KERNEL_BASE64: string = '${base64}';\n`,
    );
  }
}
