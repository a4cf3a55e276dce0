import { parentPort } from 'node:worker_threads';
import { InputError } from '@bellwether/engine';

/** The functions that a worker offers. They are synchronous, so replies come in the order of the calls. */
export type Api = Record<string, (...args: never[]) => unknown>;

export interface Call {
  readonly name: string;
  readonly args: unknown[];
}

export type Reply = { readonly value: unknown } | { readonly error: Error; readonly badInput: boolean };

/** The worker's end of a `Thread`. */
export function answerCalls(api: Api): void {
  parentPort?.on('message', ({ name, args }: Call) => {
    let reply: Reply;
    try {
      reply = { value: api[name](...(args as never[])) };
    } catch (error) {
      reply = {
        error: error instanceof Error ? error : new Error(String(error)),
        badInput: error instanceof InputError,
      };
    }
    parentPort?.postMessage(reply);
  });
}
