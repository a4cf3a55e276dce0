import * as z from 'zod';

const intervalSchema = z
  .tuple([z.number(), z.number()])
  .readonly()
  .describe('95%, from resampling whole days.');

const overMarketSchema = z
  .object({
    rmsRatio: z.number().describe("Error over that of the market's mid. Lower is better."),
    rmsRatioInterval: intervalSchema,
    hedgeRatio: z
      .number()
      .describe("The hedge alone: the deviation of what it leaves, over the market's delta's."),
    hedgeRatioInterval: intervalSchema,
  })
  .describe('Only with market quotes.');

const strategyScoreSchema = z.object({
  meanError: z
    .number()
    .describe(
      "Premium less hedging cost, in units of the price at the money, or of the baseline's premium in a backtest on bars alone.",
    ),
  rmsError: z.number(),
  rmsRatio: z.number().describe("`rmsError` over the baseline's. Lower is better."),
  rmsRatioInterval: intervalSchema,
  hedgeRatio: z
    .number()
    .describe(
      'The hedge alone: the deviation of what it leaves, over that of a plain delta at our own volatility.',
    ),
  hedgeRatioInterval: intervalSchema,
  premiumOverCost: z.number(),
  premiumOverCostInterval: intervalSchema,
  expectedShortfall: z.number().describe('The mean loss in the worst 5% of trades.'),
  turnover: z.number().describe('Shares traded per share sold.'),
  overMarket: overMarketSchema.optional(),
});

const slopeSchema = z.object({
  slope: z.number(),
  slopeInterval: intervalSchema,
  meanStated: z
    .number()
    .describe('An edge that is the same on every trade shows in the means, and not in the slope.'),
  meanRealised: z.number(),
});

const edgeSchema = z
  .object({ model: slopeSchema, fair: slopeSchema })
  .describe(
    'The share of the stated edge that came true: the slope of hedging cost less mid, on premium less mid.',
  );

const earningsSchema = z
  .object({
    trades: z.number(),
    days: z.number(),
    stated: z.number().describe('What the fair view expected.'),
    earned: z.number(),
    earnedInterval: intervalSchema,
  })
  .nullable()
  .describe('Means after costs, in units of the price at the money. Null with no such trade.');

const earnedSchema = z
  .object({ scan: earningsSchema, sellingEverything: earningsSchema })
  .describe('At the bid or ask, on quotes from before the close.');

const groupSchema = z.object({
  name: z.string().describe('A horizon, a wing, or whether across earnings.'),
  trades: z.number(),
  overMarket: z.object({
    fair: overMarketSchema,
    marketLessPremium: overMarketSchema,
    model: overMarketSchema,
  }),
  edge: edgeSchema,
  earned: earnedSchema,
});

/** What a backtest, or the score of a record, comes to. `edge`, `earned` and `groups` come only with market quotes. */
export const summarySchema = z.object({
  trades: z.number(),
  days: z.number().describe('Those on which trades opened.'),
  strategies: z.record(z.string(), strategyScoreSchema),
  withinOneRisk: z.number().describe("The share of the model's errors within one `hedgeRisk` of zero."),
  withinTwoRisks: z.number(),
  edge: edgeSchema.optional(),
  earned: earnedSchema.optional(),
  groups: z.array(groupSchema).readonly().optional(),
});
