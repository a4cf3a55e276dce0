import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** Whoever cleans up after a run: a test's context, or `withScope`. */
export interface Scope {
  onTestFinished(cleanUp: () => void | Promise<void>): void;
}

/** Runs some work, and then undoes whatever it started, newest first. */
export async function withScope<T>(work: (scope: Scope) => Promise<T>): Promise<T> {
  const cleanUps: (() => void | Promise<void>)[] = [];
  try {
    return await work({ onTestFinished: (cleanUp) => void cleanUps.unshift(cleanUp) });
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

const KEPT_OUTPUT = 1_000_000;

/** A process that this tool started, and that ends with its scope. */
export class Child {
  stdout = '';
  stderr = '';
  readonly exited: Promise<number | null>;
  readonly #process: ChildProcess;

  constructor(scope: Scope, [program, ...args]: readonly string[], env: NodeJS.ProcessEnv = {}) {
    // The user's own settings could point a server at a real broker or a real store.
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('BELLWETHER_'));
    this.#process = spawn(program, args, { env: { ...Object.fromEntries(inherited), ...env } });
    for (const name of ['stdout', 'stderr'] as const) {
      this.#process[name]?.setEncoding('utf8').on('data', (text: string) => {
        this[name] = (this[name] + text).slice(-KEPT_OUTPUT);
      });
    }
    this.exited = once(this.#process, 'close').then(([code]) => code as number | null);
    scope.onTestFinished(async () => {
      await this.stop('SIGKILL');
    });
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  signal(signal: NodeJS.Signals): void {
    this.#process.kill(signal);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.signal(signal);
    return this.exited;
  }

  /** Waits for some output. Rejects, with the process's own words, if it ends first. */
  async prints(name: 'stdout' | 'stderr', pattern: RegExp): Promise<RegExpExecArray> {
    const stream = this.#process[name];
    for (let ended = false; ;) {
      const match = pattern.exec(this[name]);
      if (match) return match;
      if (ended || !stream)
        throw new Error(`the process ended before it printed ${String(pattern)}:\n${this.stderr}`);
      ended = await Promise.race([once(stream, 'data').then(() => false), this.exited.then(() => true)]);
    }
  }
}
