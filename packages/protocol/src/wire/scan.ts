import * as z from 'zod';
import { reasonSchema } from './chain.js';
import { diagnosticsSchema } from './diagnostic.js';
import { rightSchema, symbolSchema, ticksSchema, timeSchema } from './fields.js';

export const scanRequestSchema = z.strictObject({
  symbols: z.array(symbolSchema).min(1).max(10_000).optional().describe('Default: all.'),
  fee: z.number().min(0).max(1e6).optional().describe('For one contract. Default: 0.65.'),
  cost: z.number().min(0).max(1000).optional().describe('In basis points of stock traded. Default: 1.'),
  top: z.int().min(1).max(1000).optional().describe('The most candidates to give. Default: 20.'),
  ticks: ticksSchema,
});

const candidateSchema = z.object({
  symbol: z.string(),
  contract: z.string().describe('Its listed symbol.'),
  expiry: timeSchema,
  strike: z.number(),
  right: rightSchema,
  side: z.enum(['buy', 'sell']),
  tradePrice: z.number().describe('The bid or ask that would be hit, per share.'),
  quotedAt: timeSchema,
  fair: z.number().describe('The fair price, per share.'),
  costs: z.number().describe('The fee, and the expected cost of trading the hedge.'),
  profit: z.number().describe('Expected, after `costs`, if hedged to expiry.'),
  hedgeRisk: z.number().describe('Standard deviation of that profit.'),
  profitOverRisk: z.number(),
  reason: reasonSchema,
});

/** What is worth trading now. Money is for one contract. */
export const scanSchema = z.object({
  candidates: z.array(candidateSchema).describe('Best first. An empty list is a good answer.'),
  diagnostics: diagnosticsSchema.describe('Why a symbol has none, and what to know of those that have.'),
});

export type Candidate = z.infer<typeof candidateSchema>;
export type Scan = z.infer<typeof scanSchema>;
export type ScanRequest = z.infer<typeof scanRequestSchema>;
