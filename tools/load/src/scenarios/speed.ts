import { readFileSync, existsSync } from 'node:fs';
import { scratchFolder, type Server, startServer, withScope } from '@bellwether/testing';
import { percentile, round } from '../figures.js';
import { openDesk, type DeskSize } from './desk.js';

interface Size extends DeskSize {
  readonly paths: number;
  readonly workers: number;
  readonly record?: boolean;
  /** Another build's `bellwether.js`. */
  readonly program?: string;
}

export interface SpeedFigures {
  /** From the first post of a bar close to the last chain at the client. */
  readonly medianMs: number;
  readonly quartilesMs: readonly [number, number];
  /** The server's, on all its threads, for a bar close. The median. */
  readonly processorMs: number;
  /** In the worst bar close. The server's event loop is sampled every 2 ms, and those 2 ms are part of the figure. */
  readonly eventLoopP99Ms: number;
  readonly peakMegabytes: number;
}

/** The kernel's high-water mark where there is one, and otherwise the present size. */
async function peakMegabytes(server: Server): Promise<number> {
  const status = `/proc/${String(server.process.pid)}/status`;
  const peak = existsSync(status) ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8')) : null;
  return round(peak ? (Number(peak[1]) * 1024) / 1e6 : await server.residentMegabytes());
}

/** Closes bars on one server for each size. They take turns, so that a machine whose speed drifts slows all alike. */
export function timeBars(...sizes: Size[]): Promise<SpeedFigures[]> {
  return withScope(async (scope) => {
    const desks = [];
    for (const { paths, workers, record, program, ...size } of sizes) {
      const server = await startServer(
        scope,
        [
          ...['--feed', 'push', '--data-dir', scratchFolder(scope)],
          ...['--paths', String(paths), '--workers', String(workers)],
          ...(size.american ? ['--rate', '0.05'] : []),
          ...(record ? ['--record'] : []),
        ],
        { program },
      );
      const desk = await openDesk(scope, { intake: server, gateway: server }, size);
      desks.push({
        server,
        desk,
        times: new Array<number>(),
        delays: new Array<number>(),
        processor: new Array<number>(),
      });
    }
    for (let bar = 0; bar < sizes[0].bars; bar++) {
      for (const { server, desk, times, delays, processor } of desks) {
        // Reading the metrics starts the event loop's histogram afresh.
        const before = await server.metrics();
        times.push(...(await desk.closeBars(1)));
        const after = await server.metrics();
        delays.push(after.nodejs_eventloop_lag_p99_seconds * 1000);
        processor.push((after.process_cpu_seconds_total - before.process_cpu_seconds_total) * 1000);
      }
    }
    return Promise.all(
      desks.map(async ({ server, times, delays, processor }) => ({
        medianMs: percentile(times, 0.5),
        quartilesMs: [percentile(times, 0.25), percentile(times, 0.75)] as const,
        processorMs: percentile(processor, 0.5),
        eventLoopP99Ms: round(Math.max(...delays)),
        peakMegabytes: await peakMegabytes(server),
      })),
    );
  });
}

/** From a posted bar to a 100-contract chain at a client, 462 bars from expiry: store, refit, simulate, price, send. */
export async function barToQuote({ paths = 4000, bars = 11, historySessions = 25 } = {}): Promise<{
  european: SpeedFigures;
  american: SpeedFigures;
}> {
  const size = { symbols: 1, workers: 1, paths, bars, historySessions };
  const [european, american] = await timeBars(size, { ...size, american: true });
  return { european, american };
}

/** Many symbols of 100 contracts each close a bar together, with one worker and with two. */
export async function barClose({
  symbols = 50,
  paths = 4000,
  bars = 11,
  historySessions = 25,
} = {}): Promise<{
  oneWorker: SpeedFigures;
  twoWorkers: SpeedFigures;
  speedUp: number;
}> {
  const size = { symbols, paths, bars, historySessions };
  const [oneWorker, twoWorkers] = await timeBars({ ...size, workers: 1 }, { ...size, workers: 2 });
  return { oneWorker, twoWorkers, speedUp: round(oneWorker.medianMs / twoWorkers.medianMs) };
}
