import * as z from 'zod';
import { ERRORS, type ErrorCode } from '../errors.js';
import { chainSchema, contractHistorySchema } from './chain.js';
import { diagnosticSchema } from './diagnostic.js';
import { exerciseSchema, idSchema } from './fields.js';
import { modelViewSchema } from './model-view.js';
import { riskSchema } from './risk.js';
import { scanSchema } from './scan.js';

const symbolInfoSchema = z.object({
  symbol: z.string(),
  feed: z.string().describe('The name of the feed that the server was started with.'),
  kind: z.enum(['synthetic', 'replayed', 'live']).describe('Bars that were posted count as live.'),
  market: z.string().describe("The calendar's name, such as `nyse` or `crypto`."),
  zone: z.string().describe("The market's IANA zone."),
  exercise: exerciseSchema.optional().describe('The style of its listed options.'),
  root: z.string().optional().describe('The root of its listed options that settle at the close.'),
  multiplier: z.number().optional().describe('Shares in one contract, where that is known.'),
});

/** The body of `GET /v1/symbols`. */
export const symbolListSchema = z.object({ symbols: z.array(symbolInfoSchema) });

/** The body of every HTTP error. */
export const errorSchema = z.object({
  code: z.enum(Object.keys(ERRORS) as ErrorCode[]),
  message: z.string(),
  remedies: diagnosticSchema.shape.remedies,
});

/** What a server sends on the stream. Later releases may add fields and types: ignore those you do not know. */
export const serverMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('subscribed'), id: idSchema }),
  z.object({ type: z.literal('unsubscribed'), id: idSchema }),
  z.object({ type: z.literal('quotes'), id: idSchema, ...chainSchema.shape }),
  z.object({ type: z.literal('model'), id: idSchema, ...modelViewSchema.shape }),
  z.object({ type: z.literal('history'), id: idSchema, ...contractHistorySchema.shape }),
  z.object({ type: z.literal('risk'), id: idSchema, ...riskSchema.shape }),
  z.object({ type: z.literal('scan'), id: idSchema, ...scanSchema.shape }),
  z.object({ type: z.literal('symbols'), id: idSchema, ...symbolListSchema.shape }),
  z.object({ type: z.literal('error'), id: idSchema.optional(), ...errorSchema.shape }),
  z.object({ type: z.literal('pong') }),
]);

export type SymbolInfo = z.infer<typeof symbolInfoSchema>;
export type ServerMessage = z.infer<typeof serverMessageSchema>;
