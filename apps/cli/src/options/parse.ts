import { InputError } from '@bellwether/core-math';
import { InvalidArgumentError } from 'commander';
import { z } from 'zod';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A flag's value as a number. `Number` alone would take an empty text as 0. */
export function decimal(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new InvalidArgumentError('Give a number, such as 0.05 or 4000.');
  return Number(text);
}

/** A comma-separated flag. */
export function list(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

/** A flag that may be given again, for more. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

const date = z.iso.date('must be a date such as 2026-03-10').optional();

/** The fields of a schema for `--from` and `--to`. */
export const dateRange = { from: date, to: date };

/** Checks flags against a schema whose keys are their names, and names the first flag that fails. */
export function parseFlags<Schema extends z.ZodType>(schema: Schema, flags: unknown): z.output<Schema> {
  const result = schema.safeParse(flags);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const flag = String(path[0]).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw new InputError(`--${flag}: ${message}`);
}
