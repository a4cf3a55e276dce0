import { constants, setPriority } from 'node:os';

/** Lowers the calling thread's priority. Only on Linux is that the thread's own: elsewhere it would slow the process. */
export function yieldToPrices(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // A refusal costs only speed.
  }
}
