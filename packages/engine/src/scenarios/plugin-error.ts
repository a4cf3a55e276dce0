import { InputError } from '@bellwether/core-math';

/** A fault of a user's imitator or forecaster. It is bad input to whoever gave the module, but not to a client. */
export class PluginError extends InputError {}

/** Runs a user's code, and names it in any failure. */
export function blaming<Result>(plugin: string, run: () => Result): Result {
  try {
    return run();
  } catch (cause) {
    throw new PluginError(`${plugin} failed: ${cause instanceof Error ? cause.message : String(cause)}`, {
      cause,
    });
  }
}
