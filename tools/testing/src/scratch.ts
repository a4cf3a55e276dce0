import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** An empty folder that is removed when the test ends. Pass the test's context. */
export function scratchFolder(test: { onTestFinished(cleanUp: () => void): void }): string {
  const folder = mkdtempSync(join(tmpdir(), 'bellwether-'));
  test.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
