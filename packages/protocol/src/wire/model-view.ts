import * as z from 'zod';
import { diagnosticsSchema } from './diagnostic.js';
import { timeSchema } from './fields.js';

const barViewSchema = z.object({
  time: timeSchema.describe("The bar's start."),
  open: z.number(),
  high: z.number(),
  low: z.number(),
  close: z.number(),
  volume: z.number(),
  decision: z.number().describe('Signed money flow.'),
  scaled: z
    .object({ decision: z.number(), change: z.number() })
    .nullable()
    .describe('Decision and price change as the network sees them. Null on the opening bar.'),
  bullish: z.number().nullable().describe('Filtered probability of the more bullish hidden state.'),
});

const fitSchema = z.object({ converged: z.boolean(), iterations: z.number() });

/** The newest session's bars, and what the model made of them. */
export const modelViewSchema = z.object({
  symbol: z.string(),
  time: timeSchema.nullable(),
  zone: z.string().describe("The market's IANA zone."),
  bars: z.array(barViewSchema),
  response: z
    .array(z.object({ decision: z.number(), mean: z.number(), deviation: z.number() }))
    .describe("The network's predictive distribution across the scaled decisions seen."),
  fits: z
    .object({ network: fitSchema, imitation: fitSchema })
    .nullable()
    .describe('Null until the session has enough bars to fit.'),
  episodes: z.object({ count: z.number(), converged: z.number() }),
  fan: z
    .array(z.object({ time: timeSchema, percentiles: z.array(z.number()) }))
    .describe('The 5th, 25th, 50th, 75th and 95th percentiles of the simulated price.'),
  warnings: z.array(z.string()),
  diagnostics: diagnosticsSchema,
});

export type ModelView = z.infer<typeof modelViewSchema>;
