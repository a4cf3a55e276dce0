import { InputError } from '@bellwether/core-math';
import type { TableSource } from '@bellwether/readers';

/** What a flag's file stands for: itself, or stdin for `-`. */
export function sourceOf(file: string): TableSource {
  if (file !== '-') return file;
  if (process.stdin.destroyed)
    throw new InputError('Stdin can be read only once. Give - for one file, and one symbol.');
  return process.stdin;
}
