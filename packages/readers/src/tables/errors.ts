import { InputError, type Remedy } from '@bellwether/core-math';
import { printable } from '@bellwether/market';
import type { Report } from './report.js';

/** A table holds nothing of what is wanted. In a folder, an archive or a workbook, it is passed over. */
export class NoRowsError extends InputError {}

/** An `InputError`, with the options that bear on it. */
export function refusal(message: string, ...remedies: Remedy[]): InputError {
  return new InputError(message, { remedies });
}

/** Puts a file's name, if it has one, before any refusal. */
export async function naming<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError && name !== '') error.message = `${printable(name)}: ${error.message}`;
    throw error;
  }
}

/** Puts the place of a row before any refusal. */
export function atRow<Result>(subject: string, line: number, { unit }: Report, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) error.message = `Bad ${subject} at ${unit} ${line}: ${error.message}`;
    throw error;
  }
}

/** A library's complaint about a file, as a refusal. */
export function damaged(format: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = printable(error instanceof Error ? error.message : String(error)).slice(0, 120);
  return new InputError(`The ${format} is damaged or cut short (${cause}). Download or save it again.`);
}
