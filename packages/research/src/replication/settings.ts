import { settingsSchema } from '@bellwether/engine';
import { z } from 'zod';

const live = settingsSchema.shape;
const date = z.iso.date('must be a date such as 2021-01-26');

/** The experiment's settings. The defaults are the paper's. */
export const replicationSchema = z.object({
  /** The first and last session. The option expires at the last one's close. */
  from: date,
  to: date,
  strike: z.number().positive(),
  right: z.enum(['call', 'put']).default('call'),
  /** σ: the noise of a bar's price change, in percent. */
  sigma: z.number().min(1e-4).max(100).default(2.5),
  /** λ: the precision of the prior on the network's weights. */
  lambda: z.number().min(1e-4).max(1e4).default(0.7),
  /** ς, in squared money: it weighs more on a cheap or quiet stock. */
  ridge: z.number().min(0).max(1e6).default(0.001),
  paths: live.paths.unwrap().default(1000),
  seed: live.seed,
  /** How many seeds, from `seed` on, measure the spread. */
  seeds: z.int().min(1).max(100).default(10),
  rate: live.rate.unwrap().default(0.01059),
  /** η. The hedge is a pure risk hedge whatever it is. */
  riskAversion: live.riskAversion.unwrap().default(0),
  impact: live.impact,
  shares: live.shares,
});

export type ReplicationSettings = z.output<typeof replicationSchema>;

/** The paper's other values. */
export const PAPER = {
  hiddenStates: 2,
  bins: 30,
  concentration: 1000,
  /** μ − σ² / 2, with μ = 0.05 and σ = 0.2926. */
  logDrift: 0.05 - 0.2926 ** 2 / 2,
  /** The setting that it shows to be too tight. */
  tight: { sigma: 1, lambda: 0.1 },
};

/** The paper gives no shape. At half this width, the two trainers can settle in different modes. */
export const HIDDEN_LAYERS = [8, 8];
