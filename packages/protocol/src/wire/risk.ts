import * as z from 'zod';
import { LIMITS } from '../limits.js';
import { feedStateSchema, statusSchema } from './chain.js';
import { diagnosticsSchema } from './diagnostic.js';
import { rightSchema, symbolSchema, ticksSchema, timeSchema } from './fields.js';

const positionSchema = z.strictObject({
  symbol: z.string().min(1).max(64).describe("A listed option's symbol, or a stock's."),
  quantity: z.number().min(-1e12).max(1e12).describe('Contracts, or shares. Short is negative.'),
  entryPrice: z.number().min(0).max(1e12).optional().describe('What a share was bought or sold for.'),
});

const viewSchema = z.enum(['model', 'fair', 'market']);

const momentSchema = z.string().min(1).max(40);

const shockSchema = z.strictObject({
  spot: z.number().gt(-1).max(10).optional().describe("The reference's relative change. Default: 0."),
  vol: z.number().min(-1).max(10).optional().describe("Implied volatility's relative change. Default: 0."),
  days: z.int().min(0).max(500).optional().describe('Sessions that pass. Default: 0.'),
});

export const riskRequestSchema = z.strictObject({
  positions: z.array(positionSchema).max(LIMITS.positions),
  ticks: ticksSchema,
  heldAt: momentSchema
    .optional()
    .describe('When the book was as listed: a time, or a date for its close. Default: `since`, or else now.'),
  view: viewSchema.optional().describe('Whose values, greeks and hedge are summed. Default: model.'),
  cost: z.number().min(0).max(1000).optional().describe('Of trading stock, in basis points. Gives `band`.'),
  reference: symbolSchema
    .optional()
    .describe("What betas are against. Default: SPY or BTC, or else the book's own underlyings."),
  shocks: z
    .array(shockSchema)
    .min(1)
    .max(LIMITS.shocks)
    .optional()
    .describe('In place of the standard `portfolio.shocks`.'),
  since: momentSchema.optional().describe("A time, or a date for that day's close. Gives `attribution`."),
});

const leftOutSchema = z.object({ symbol: z.string(), quantity: z.number(), reason: z.string() });

const openProfitSchema = z.number().optional().describe('Of the positions that have an `entryPrice`.');

const attributionSchema = z
  .object({
    total: z.number().describe('The change in `value`, plus dividends. The other fields sum to it.'),
    delta: z.number(),
    gamma: z.number(),
    theta: z.number(),
    vega: z.number(),
    dividends: z.number(),
    other: z.number(),
  })
  .describe('What these positions made since `since`, and why.');

const heldShape = {
  symbol: z.string(),
  quantity: z.number(),
  listedAs: z
    .object({ symbol: z.string(), quantity: z.number() })
    .optional()
    .describe('As it was sent, if a split or a special dividend has changed it since `heldAt`.'),
  entryPrice: z.number().optional(),
  openProfit: openProfitSchema,
};

const pricedPositionSchema = z.object({
  ...heldShape,
  contract: z
    .object({ expiry: timeSchema, strike: z.number(), right: rightSchema })
    .optional()
    .describe('Left out for stock.'),
  price: z.number().describe('Per share.'),
  value: z.number(),
  delta: z.number(),
  gamma: z.number().optional(),
  theta: z.number().optional(),
  vega: z.number().optional(),
});

const settledSchema = z.object({
  ...heldShape,
  shares: z.number().describe('Received, or if negative delivered.'),
  cash: z.number().describe('Received, or if negative paid.'),
});

const underlyingRiskSchema = z.object({
  symbol: z.string(),
  time: timeSchema.describe('The end of the newest bar.'),
  spot: z.number(),
  spotTime: timeSchema,
  status: statusSchema,
  feedState: feedStateSchema,
  value: z.number().describe('At our prices.'),
  markValue: z.number().nullable().describe("At the market's marks."),
  delta: z.number().describe('In shares.'),
  gamma: z.number(),
  theta: z.number(),
  vega: z.number(),
  hedgeRisk: z.number().describe('Standard deviation of what the hedge of all the positions leaves over.'),
  expectedShortfall: z.number().describe('Mean loss in the worst 5% of outcomes, after hedging.'),
  sharesToTrade: z
    .number()
    .describe('Buy this many to have no delta, or to reach the nearer edge of `band`. Negative: sell.'),
  band: z
    .object({ low: z.number(), high: z.number() })
    .optional()
    .describe('With `cost`: the deltas between which to do nothing.'),
  beta: z.number().optional().describe('Against `portfolio.reference`.'),
  openProfit: openProfitSchema,
  attribution: attributionSchema.optional(),
  positions: z.array(pricedPositionSchema),
  settled: z
    .array(settledSchema)
    .optional()
    .describe('Options that have expired. What they left counts in `value` and `delta`.'),
  shocks: z
    .array(z.object({ spot: z.number(), vol: z.number(), profit: z.number() }))
    .describe('`spot` and `vol` are relative changes.'),
  profile: z
    .array(z.object({ spot: z.number(), now: z.number(), atExpiry: z.number() }))
    .describe('Profit against spot.'),
  warnings: z.array(z.string()).optional(),
  diagnostics: diagnosticsSchema,
});

const portfolioSchema = z.object({
  reference: z.string().nullable().describe("Null for the book's own underlyings, equally weighted."),
  betaDelta: z.number().nullable().describe("`betaValue` in the reference's shares. Null for a basket."),
  betaValue: z.number().describe('The exposure to the reference, in money.'),
  dayRisk: z.number().describe('Standard deviation of the profit by this time next session, with no trade.'),
  dayShortfall: z.number().describe('Mean loss in the worst 5% of those outcomes.'),
  hedgeRisk: z.number().describe("The whole book's, if each underlying is hedged."),
  shocks: z
    .array(z.object({ spot: z.number(), vol: z.number(), days: z.number(), profit: z.number() }))
    .describe('`spot` moves the reference, and each underlying by its beta.'),
});

/** Sums are in money and shares, not per share. What older servers do not send is optional. */
export const riskSchema = z.object({
  value: z.number(),
  markValue: z.number().nullable(),
  underlyings: z.array(underlyingRiskSchema),
  leftOut: z.array(leftOutSchema).describe('Positions that could not be priced, and are in no sum.'),
  openProfit: openProfitSchema,
  attribution: attributionSchema.optional(),
  portfolio: portfolioSchema.optional().describe('The underlyings together. Left out if there is none.'),
  diagnostics: diagnosticsSchema,
});

/** The answer to `POST /v1/positions`, whose body is a table or a broker's export. Nothing is kept. */
export const positionListSchema = z.object({
  positions: z.array(positionSchema),
  leftOut: z.array(leftOutSchema).describe('Rows that are neither a stock nor a listed option.'),
  notes: z.array(z.string()).describe('What was assumed in reading.'),
  heldAt: timeSchema.optional().describe("The file's own date, if it has one."),
  diagnostics: diagnosticsSchema,
});

export type Attribution = z.infer<typeof attributionSchema>;
export type Portfolio = z.infer<typeof portfolioSchema>;
export type Position = z.infer<typeof positionSchema>;
export type PositionList = z.infer<typeof positionListSchema>;
export type RiskRequest = z.infer<typeof riskRequestSchema>;
export type UnderlyingRisk = z.infer<typeof underlyingRiskSchema>;
export type Risk = z.infer<typeof riskSchema>;
