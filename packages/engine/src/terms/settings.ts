import { InputError } from '@bellwether/core-math';
import { FED_DAYS, sameItems } from '@bellwether/forecast';
import { z } from 'zod';

const RATE_HINT = 'must be an annual decimal from -0.2 to 0.5: write 5% as 0.05';
const YIELD_HINT = 'must be an annual decimal from -0.2 to 1: write 2% as 0.02';

/** The model's settings, with their limits and defaults. */
export const settingsSchema = z.object({
  /** Simulated paths. */
  paths: z.int().min(100).max(100_000).default(4000),
  /** Closed sessions that paths imitate. */
  episodes: z.int().min(1).max(60).default(20),
  /** Changes the paths, not the fits. */
  seed: z.int().min(0).max(0xffff_ffff).default(1),
  /** Continuous, annual, ACT/365. */
  rate: z.number().min(-0.2, RATE_HINT).max(0.5, RATE_HINT).default(0),
  /** Whether a rate of 0 was asked for, and is not just the default. Only a warning depends on it. */
  rateGiven: z.boolean().default(false),
  /** A dividend yield or borrow cost, on the same terms as the rate. */
  yield: z.number().min(-0.2, YIELD_HINT).max(1, YIELD_HINT).default(0),
  /** The paper's eta. When given, the risk charge is eta × variance in place of 0.25 × hedgeRisk. */
  riskAversion: z.number().min(0).max(1e6).optional(),
  /** The paper's kappa: how much of the learned price response our own hedging causes. */
  impact: z.number().min(0).max(100).default(0),
  /** The paper's Theta: the shares that the options cover. */
  shares: z.number().positive().max(1e12).default(100),
  /** The dates of the Fed's statements, past and to come. Default: the schedule from 2015 to January 2028. */
  fedDays: z
    .array(z.iso.date('must be dates such as 2028-03-15'))
    .max(1000)
    .default([...FED_DAYS]),
});

export type Settings = z.output<typeof settingsSchema>;

export function parseSettings(settings: Partial<Settings> = {}): Settings {
  const result = settingsSchema.safeParse({ rateGiven: settings.rate !== undefined, ...settings });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${String(path[0])}: ${message}`);
}

/** The names of the settings that differ, unknown ones included. */
export function changedSettings(before: Record<string, unknown>, now: Record<string, unknown>): string[] {
  const isSame = (a: unknown, b: unknown): boolean =>
    Array.isArray(a) && Array.isArray(b) ? sameItems(a, b) : a === b;
  return Object.keys({ ...before, ...now }).filter((name) => !isSame(before[name], now[name]));
}
