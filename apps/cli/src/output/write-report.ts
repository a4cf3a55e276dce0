import { writeFile } from 'node:fs/promises';
import { InputError } from '@bellwether/core-math';

/** Writes the page that `--report` asked for. Call it after printing the results, so that a bad path loses nothing. */
export async function writeReport(file: string, html: string): Promise<void> {
  if (!/\.html?$/i.test(file)) throw new InputError('--report: give a file name that ends in .html');
  try {
    await writeFile(file, html);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `--report: cannot write ${file} (${code ?? 'failed'}). Give a file in a folder that you can write to.`,
    );
  }
  process.stderr.write(`note: wrote ${file}\n`);
}
