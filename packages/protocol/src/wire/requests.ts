import * as z from 'zod';
import { LIMITS } from '../limits.js';
import {
  exerciseSchema,
  expirySchema,
  idSchema,
  rightSchema,
  strikeSchema,
  symbolSchema,
  ticksSchema,
} from './fields.js';
import { riskRequestSchema } from './risk.js';
import { scanRequestSchema } from './scan.js';

/** Which contracts to quote: every expiry with every strike and right, and any single `contracts`. */
export const quotesRequestSchema = z.strictObject({
  symbol: symbolSchema.optional().describe('May be left out with `contracts`, whose root then names it.'),
  expiries: z
    .array(expirySchema)
    .min(1)
    .max(LIMITS.expiries)
    .optional()
    .describe('Default: the nearest few.'),
  strikes: z
    .array(strikeSchema)
    .min(1)
    .max(LIMITS.strikes)
    .optional()
    .describe('Default: a ladder around spot.'),
  rights: z.array(rightSchema).min(1).max(2).optional().describe('Default: both.'),
  contracts: z
    .array(z.string().max(40))
    .min(1)
    .max(2 * LIMITS.strikes)
    .optional()
    .describe(
      'Option symbols, each with its own right. They replace the grid, unless `expiries` or `strikes` is given too.',
    ),
  exercise: exerciseSchema.optional().describe('Default: European, but the listed style for `contracts`.'),
  ticks: ticksSchema,
});

const modelRequestSchema = z.strictObject({
  symbol: symbolSchema,
  until: expirySchema.optional().describe('The expiry that the fan of simulated prices runs to.'),
});

const historyRequestSchema = z.strictObject({
  symbol: symbolSchema,
  expiry: expirySchema,
  strike: strikeSchema,
  right: rightSchema,
  exercise: exerciseSchema.optional().describe('Default: European.'),
});

const subscribe = { type: z.literal('subscribe'), id: idSchema };

const subscribeSchema = z.discriminatedUnion('topic', [
  z.strictObject({ ...subscribe, topic: z.literal('quotes').optional(), ...quotesRequestSchema.shape }),
  z.strictObject({ ...subscribe, topic: z.literal('model'), ...modelRequestSchema.shape }),
  z.strictObject({ ...subscribe, topic: z.literal('history'), ...historyRequestSchema.shape }),
  z.strictObject({ ...subscribe, topic: z.literal('risk'), ...riskRequestSchema.shape }),
  z.strictObject({ ...subscribe, topic: z.literal('scan'), ...scanRequestSchema.shape }),
  z.strictObject({ ...subscribe, topic: z.literal('symbols') }),
]);

/** What a client may send on the stream. Unknown fields are refused, so that a typo cannot pass as a default. */
export const clientMessageSchema = z.discriminatedUnion('type', [
  subscribeSchema,
  z.strictObject({ type: z.literal('unsubscribe'), id: idSchema }),
  z.strictObject({ type: z.literal('ping') }),
]);

export type QuotesRequest = z.infer<typeof quotesRequestSchema>;
export type ModelRequest = z.infer<typeof modelRequestSchema>;
export type HistoryRequest = z.infer<typeof historyRequestSchema>;
export type Subscribe = z.infer<typeof subscribeSchema>;
export type ClientMessage = z.infer<typeof clientMessageSchema>;
