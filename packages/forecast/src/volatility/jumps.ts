import type { Volatility } from './volatility.js';

/** A bar that moves by more than this many forecast deviations is a jump. */
export const JUMP_DEVIATIONS = 4;
/** The pooled chances weigh as much as this many of a symbol's own jumps each way. */
const PRIOR_JUMPS = 6;

export interface JumpCounts {
  readonly bars: number;
  readonly up: number;
  readonly down: number;
}

export const NO_JUMPS: JumpCounts = { bars: 0, up: 0, down: 0 };

export function afterScore({ bars, up, down }: JumpCounts, score: number): JumpCounts {
  return {
    bars: bars + 1,
    up: up + Number(score > JUMP_DEVIATIONS),
    down: down + Number(score < -JUMP_DEVIATIONS),
  };
}

/** The chance that a bar jumps each way. A jump's size is `JUMP_DEVIATIONS` plus an exponential of mean `excess`. */
export interface Jumps {
  readonly up: number;
  readonly down: number;
  readonly excess: number;
}

/** Jumps take at most a third of the variance at this chance each way, unless they are unusually large. */
const MAX_CHANCE = 0.005;

export function jumpsOf({ jumps, coefficients, clustering }: Volatility): Jumps {
  const chance = (way: 'up' | 'down'): number =>
    clustering *
    Math.min((jumps[way] + PRIOR_JUMPS) / (jumps.bars + PRIOR_JUMPS / coefficients.jumps[way]), MAX_CHANCE);
  return { up: chance('up'), down: chance('down'), excess: coefficients.jumps.excess };
}
