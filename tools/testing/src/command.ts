import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

/** The built command. Tests run from the workspace's root. */
export const bellwetherPath = resolve('dist/bellwether.js');

interface Outcome {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the built command to its end, as a user would. */
export function runBellwether(
  args: readonly string[],
  { stdin = '', env = {} }: { stdin?: string | Buffer; env?: NodeJS.ProcessEnv } = {},
): Promise<Outcome> {
  return new Promise((done) => {
    const child = execFile(
      process.execPath,
      [bellwetherPath, ...args],
      { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 },
      (_error, stdout, stderr) => done({ code: child.exitCode, stdout, stderr }),
    );
    // A command that refuses its flags never reads its input.
    child.stdin?.on('error', () => undefined).end(stdin);
  });
}
