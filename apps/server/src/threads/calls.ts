import { parentPort } from 'node:worker_threads';

/** The functions that a worker offers. None waits on a timer or on I/O, so replies come in the order of the calls. */
export type Api = Record<string, (...args: never[]) => unknown>;

export interface Call {
  readonly name: string;
  readonly args: unknown[];
}

export type Reply = { readonly value: unknown } | { readonly error: Error; readonly refused: boolean };

/** Reaches the caller as an `InputError`. A worker that needs no engine need not load it for that class. */
export class Refusal extends Error {}

/** The worker's end of a `Thread`. */
export function answerCalls(api: Api): void {
  parentPort?.on('message', ({ name, args }: Call) => {
    void new Promise((resolve) => resolve(api[name](...(args as never[]))))
      .then(
        (value): Reply => ({ value }),
        (error: unknown): Reply => ({
          error: error instanceof Error ? error : new Error(String(error)),
          refused: error instanceof Refusal,
        }),
      )
      .then((reply) => parentPort?.postMessage(reply));
  });
}
