import * as z from 'zod';
import { chainSchema } from './chain.js';
import { diagnosticsSchema } from './diagnostic.js';
import { rightSchema, symbolSchema, timeSchema } from './fields.js';
import { summarySchema } from './summary.js';

const boundSchema = z.string().max(40).optional();

/** The query of `GET /v1/record`, `GET /v1/bars` and `GET /v1/market-quotes`. */
export const pageRequestSchema = z.strictObject({
  symbol: symbolSchema,
  from: boundSchema.describe("A date or a time, included. With no offset it is in the market's zone."),
  to: boundSchema.describe('Likewise. A date includes its whole day.'),
  after: z.string().max(40).optional().describe('Where a page starts, as `next` gives it.'),
});

const nextSchema = z.string().nullable().describe("The next page's URL, from the server's root, or null.");

const recordedChainSchema = chainSchema.extend({
  publishedAt: z.string().describe("By the server's clock: ISO 8601 in UTC, to the millisecond."),
  gap: z
    .object({ from: timeSchema, to: timeSchema })
    .optional()
    .describe('The record has no chain for the bars that ended in this span, just before this chain.'),
});

/** The body of `GET /v1/record`. */
export const recordPageSchema = z.object({
  chains: z.array(recordedChainSchema).describe('Oldest first. A correction follows what it corrects.'),
  next: nextSchema,
});

/** The body of `GET /v1/bars`. */
export const barPageSchema = z.object({
  bars: z.array(
    z.object({
      time: timeSchema.describe("The bar's start."),
      open: z.number(),
      high: z.number(),
      low: z.number(),
      close: z.number(),
      volume: z.number(),
    }),
  ),
  next: nextSchema,
});

/** The body of `GET /v1/market-quotes`. */
export const marketQuotePageSchema = z.object({
  snapshots: z
    .array(
      z.object({
        time: z.string().describe('When the quotes were seen: ISO 8601 in UTC.'),
        quality: chainSchema.shape.marketQuality,
        quotes: z.array(
          z.object({
            expiry: timeSchema,
            strike: z.number(),
            right: rightSchema,
            bid: z.number(),
            ask: z.number(),
            root: z.string().optional(),
          }),
        ),
      }),
    )
    .describe("Each contract's last quote of each bar."),
  next: nextSchema,
});

const dateSchema = z.iso.date('must be a date such as 2026-03-10');

/** The query of `GET /v1/score`. The terms of a trade, and their defaults, are those of `backtest` with market quotes. */
export const scoreRequestSchema = z
  .strictObject({
    symbol: symbolSchema.describe('Left out: all together.'),
    from: dateSchema.describe('The first date on which a trade may open.'),
    to: dateSchema.describe('The last date on which one may expire.'),
    right: rightSchema,
    moneyness: z.coerce.number().min(-5).max(5),
    sessions: z.coerce.number().int().min(1).max(60),
    entry: z
      .string()
      .regex(/^([01]\d|2[0-3]):[0-5][05]$/, 'must be the end of a five-minute bar, such as 10:30'),
    cost: z.coerce.number().min(0).max(1000),
    fee: z.coerce.number().min(0).max(1e6),
    trades: z.stringbool('give true or false').describe('Whether to list every trade.'),
  })
  .partial();

/** The body of `GET /v1/score`. */
export const scoreSchema = z.object({
  symbol: z.string(),
  summary: summarySchema
    .nullable()
    .describe("The backtest's summary. Null until a recorded contract has expired."),
  trades: z.array(z.looseObject({})).optional().describe('Only if asked for: as a backtest lists them.'),
  diagnostics: diagnosticsSchema
    .unwrap()
    .describe('`too-few-trades` says that there is too little to judge.'),
});

export type PageRequest = z.infer<typeof pageRequestSchema>;
export type RecordedChain = z.infer<typeof recordedChainSchema>;
export type BarPage = z.infer<typeof barPageSchema>;
export type MarketQuotePage = z.infer<typeof marketQuotePageSchema>;
export type ScoreRequest = z.infer<typeof scoreRequestSchema>;
export type Score = z.infer<typeof scoreSchema>;
