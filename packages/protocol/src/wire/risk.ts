import * as z from 'zod';
import { LIMITS } from '../limits.js';
import { statusSchema } from './chain.js';
import { rightSchema, ticksSchema, timeSchema } from './fields.js';

const positionSchema = z.strictObject({
  symbol: z.string().min(1).max(64).describe("A listed option's symbol, or a stock's."),
  quantity: z.number().min(-1e12).max(1e12).describe('Contracts, or shares. Short is negative.'),
});

export const riskRequestSchema = z.strictObject({
  positions: z.array(positionSchema).max(LIMITS.positions),
  ticks: ticksSchema,
});

const leftOutSchema = z.object({ symbol: z.string(), quantity: z.number(), reason: z.string() });

const underlyingRiskSchema = z.object({
  symbol: z.string(),
  time: timeSchema.describe('The end of the newest bar.'),
  spot: z.number(),
  spotTime: timeSchema,
  status: statusSchema,
  value: z.number().describe('At our prices.'),
  markValue: z.number().nullable().describe("At the market's marks."),
  delta: z.number().describe('In shares.'),
  gamma: z.number(),
  theta: z.number(),
  vega: z.number(),
  hedgeRisk: z.number().describe('Standard deviation of what the hedge of all the positions leaves over.'),
  expectedShortfall: z.number().describe('Mean loss in the worst 5% of outcomes, after hedging.'),
  sharesToTrade: z.number().describe('Buy this many to have no delta. Negative: sell.'),
  positions: z.array(
    z.object({
      symbol: z.string(),
      quantity: z.number(),
      contract: z
        .object({ expiry: timeSchema, strike: z.number(), right: rightSchema })
        .optional()
        .describe('Left out for stock.'),
      price: z.number().describe('Per share.'),
      value: z.number(),
      delta: z.number(),
    }),
  ),
  shocks: z
    .array(z.object({ spot: z.number(), vol: z.number(), profit: z.number() }))
    .describe('`spot` and `vol` are relative changes.'),
  profile: z
    .array(z.object({ spot: z.number(), now: z.number(), atExpiry: z.number() }))
    .describe('Profit against spot.'),
  warnings: z.array(z.string()).optional(),
});

/** Sums are in money and shares, not per share. */
export const riskSchema = z.object({
  value: z.number(),
  markValue: z.number().nullable(),
  underlyings: z.array(underlyingRiskSchema),
  leftOut: z.array(leftOutSchema).describe('Positions that could not be priced, and are in no sum.'),
});

/** The answer to `POST /v1/positions`, whose body is a table or a broker's export. Nothing is kept. */
export const positionListSchema = z.object({
  positions: z.array(positionSchema),
  leftOut: z.array(leftOutSchema).describe('Rows that are neither a stock nor a listed option.'),
  notes: z.array(z.string()).describe('What was assumed in reading.'),
});

export type Position = z.infer<typeof positionSchema>;
export type PositionList = z.infer<typeof positionListSchema>;
export type RiskRequest = z.infer<typeof riskRequestSchema>;
export type UnderlyingRisk = z.infer<typeof underlyingRiskSchema>;
export type Risk = z.infer<typeof riskSchema>;
