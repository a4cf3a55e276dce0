import { parentPort } from 'node:worker_threads';
import { outcomeOf } from '@bellwether/core-math';

/** The functions that a worker offers. They run one at a time, so replies come in the order of the calls. */
export type Api = Record<string, (...args: never[]) => unknown>;

export interface Call {
  readonly name: string;
  readonly args: unknown[];
}

/** The worker's end of a `Thread`. It takes the functions, or a way to find each by its name. */
export function answerCalls(api: Api | ((name: string) => Api[string])): void {
  const find = typeof api === 'function' ? api : (name: string): Api[string] => api[name];
  let replied: Promise<unknown> = Promise.resolve();
  parentPort?.on('message', ({ name, args }: Call) => {
    replied = replied.then(async () =>
      parentPort?.postMessage(await outcomeOf(() => find(name)(...(args as never[])))),
    );
  });
}
