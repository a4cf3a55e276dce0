import { Worker, type WorkerOptions } from 'node:worker_threads';
import { unpackError, type Outcome } from '@bellwether/core-math';
import { first, startWith, Subject, type Observable } from 'rxjs';
import type { Api, Call } from './calls.js';

/** The call never ran, because the worker died during another. It is safe to make again. */
export class Interrupted extends Error {}

/**
 * A worker thread that keeps state between calls, and starts again, empty, at the first call after a crash.
 * A pool such as piscina would hide both which worker holds the state and when it was lost.
 */
export class Thread<Offered extends Api> {
  /** Rises whenever the worker's state is lost. */
  generation = 0;

  readonly #waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  readonly #replied = new Subject<void>();
  #worker: Worker | undefined;
  #watchdog: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(
    private readonly script: URL,
    private readonly options: WorkerOptions = {},
    /** A call that runs this long is taken to be stuck, and its worker is replaced. */
    private readonly longestCallMs = 300_000,
  ) {}

  call<Name extends keyof Offered & string>(
    name: Name,
    ...args: Parameters<Offered[Name]>
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    if (this.#closed) return Promise.reject(new Interrupted('the server is stopping'));
    return new Promise((resolve, reject) => {
      this.#worker ??= this.#start();
      this.#worker.postMessage({ name, args } satisfies Call);
      if (this.#waiting.push({ resolve, reject }) === 1) this.#watch();
    });
  }

  /** Emits once no call is running or waiting. Those who ask take turns. */
  idle(): Observable<unknown> {
    return this.#replied.pipe(
      startWith(undefined),
      first(() => this.#waiting.length === 0),
    );
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#abandon(new Interrupted('the server is stopping'));
  }

  #start(): Worker {
    const worker = new Worker(this.script, this.options);
    const died = (cause: Error): void => {
      if (worker === this.#worker) void this.#abandon(cause);
    };
    worker.on('error', died);
    worker.on('exit', (code) => died(new Error(`the worker stopped with code ${code}`)));
    worker.on('message', (reply: Outcome<unknown>) => {
      if (worker !== this.#worker) return;
      const call = this.#waiting.shift();
      this.#watch();
      if ('value' in reply) call?.resolve(reply.value);
      else call?.reject(unpackError(reply.error));
      this.#replied.next();
    });
    return worker;
  }

  #watch(): void {
    clearTimeout(this.#watchdog);
    if (this.#waiting.length === 0) return;
    this.#watchdog = setTimeout(
      () => void this.#abandon(new Error('the worker is stuck')),
      this.longestCallMs,
    );
  }

  /** Only the call that was running takes the blame. */
  async #abandon(cause: Error): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    this.generation++;
    clearTimeout(this.#watchdog);
    this.#waiting.shift()?.reject(cause);
    for (const call of this.#waiting.splice(0)) call.reject(new Interrupted(cause.message));
    this.#replied.next();
    await worker?.terminate();
  }
}
