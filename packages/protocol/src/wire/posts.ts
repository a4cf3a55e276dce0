import * as z from 'zod';
import { expirySchema, rightSchema, strikeSchema, symbolSchema } from './fields.js';

// In all of these a vendor's further fields are ignored.

const timeSchema = z.string().max(40).describe("ISO 8601. With no offset it is in the market's zone.");

/** The body of `POST /v1/bars`. */
export const postedBarsSchema = z.object({
  symbol: symbolSchema,
  bars: z.array(
    z.object({
      time: timeSchema.describe("The bar's start, in ISO 8601. With no offset it is in the market's zone."),
      open: z.number(),
      high: z.number(),
      low: z.number(),
      close: z.number(),
      volume: z.number().default(0).describe('Left out by an index, which has none.'),
    }),
  ),
});

/** The body of `POST /v1/ticks`. */
export const postedTicksSchema = z.object({
  symbol: symbolSchema,
  ticks: z.array(z.object({ time: timeSchema, price: z.number().positive() })),
});

const sideSchema = z.number().min(0).nullish().describe('Money per share. Null or 0: there is none.');

const rootSchema = z
  .string()
  .max(40)
  .optional()
  .catch(undefined)
  .describe(
    'The listed root. It says when the contract settles, and an adjusted series such as XYZ1 is left out.',
  );

/** The body of `POST /v1/market-quotes`. */
export const postedMarketQuotesSchema = z.object({
  symbol: symbolSchema,
  time: timeSchema,
  quotes: z.array(
    z.object({
      expiry: expirySchema,
      strike: strikeSchema,
      right: rightSchema,
      bid: sideSchema,
      ask: sideSchema,
      root: rootSchema,
    }),
  ),
});

export type PostedBars = z.infer<typeof postedBarsSchema>;
export type PostedTicks = z.infer<typeof postedTicksSchema>;
export type PostedMarketQuotes = z.infer<typeof postedMarketQuotesSchema>;
