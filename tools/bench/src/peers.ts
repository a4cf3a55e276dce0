import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Paths } from '@bellwether/rl-pricer';
import { type Timing, timingOf } from './timing.js';
import { DAYS, STEPS, VOL } from './work.js';

export interface PeerResult extends Timing {
  readonly price: number;
  readonly standardError: number;
}

/** Debian's own Python has its packages python3-scipy and quantlib-python. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

function runPeer(script: string, args: readonly (string | number)[]): Timing {
  // One thread, and OpenBLAS's own choice of its fastest kernel.
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  const output = execFileSync(PYTHON, [join('tools/bench/peers', script), ...args.map(String)], {
    env,
    encoding: 'utf8',
  });
  const result = JSON.parse(output) as { timesMs: number[] };
  return { ...result, ...timingOf(result.timesMs) };
}

export function numpyCall({ count, prices }: Paths): PeerResult {
  const folder = mkdtempSync(join(tmpdir(), 'bellwether-'));
  try {
    writeFileSync(join(folder, 'paths'), prices);
    return runPeer('joint_regression.py', [join(folder, 'paths'), count, 100, 9]) as PeerResult;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function quantLibCall(samples: number): PeerResult {
  return runPeer('quantlib_european.py', [DAYS, VOL, STEPS, samples, 3]) as PeerResult;
}

export interface GridResult extends Timing {
  readonly grid: readonly [times: number, spots: number];
  /** Root mean squares, against a very fine grid. */
  readonly error: number;
  readonly ourError: number;
}

export function quantLibChain(chain: object): GridResult {
  return runPeer('quantlib_american.py', [JSON.stringify(chain)]) as GridResult;
}
