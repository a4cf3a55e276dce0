import { availableParallelism } from 'node:os';
import { type Outcome, unpackError } from '@bellwether/core-math';
import { Piscina } from 'piscina';
import type * as worker from './backtest.worker.js';

type Tasks = typeof worker;
type Job<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Value<Name extends keyof Tasks> = Extract<Awaited<ReturnType<Tasks[Name]>>, { value: unknown }>['value'];

/** Runs one of the worker's tasks on each job, on every core. */
export async function inThreads<Name extends keyof Tasks>(
  name: Name,
  jobs: readonly Job<Name>[],
  onDone: (job: Job<Name>) => void,
): Promise<Value<Name>[]> {
  const pool = new Piscina<Job<Name>, Outcome<Value<Name>>>({
    filename: new URL('./backtest.worker.js', import.meta.url).href,
    name,
    minThreads: 1,
    maxThreads: availableParallelism(),
  });
  try {
    return await Promise.all(
      jobs.map(async (job) => {
        const result = await pool.run(job);
        if ('error' in result) throw unpackError(result.error);
        onDone(job);
        return result.value;
      }),
    );
  } finally {
    await pool.destroy();
  }
}
