import { setTimeout } from 'node:timers/promises';

const POLL_MS = 20;
/** This only stops a hang. */
export const PATIENCE_MS = 100_000;

/** Polls until there is something, and returns it. */
export async function until<T>(what: string, probe: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    const found = await probe();
    if (found) return found;
    await setTimeout(POLL_MS);
  }
  throw new Error(`gave up waiting for ${what}`);
}
