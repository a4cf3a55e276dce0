import * as z from 'zod';
import { diagnosticsSchema } from './diagnostic.js';
import { symbolSchema } from './fields.js';

// The queries of the routes that list and withdraw, and the answers to every change.

/** The query of `DELETE /v1/symbols`. */
export const removalSchema = z.strictObject({ symbol: symbolSchema });

/** The query of `DELETE /v1/bars`. */
export const withdrawalSchema = removalSchema.extend({
  from: z.string().describe('A date or a time, included.'),
  to: z.string().describe('Likewise. A date includes its whole day.'),
});

/** The query of `GET /v1/events`. */
export const eventFilterSchema = z.strictObject({
  symbol: symbolSchema.optional().describe('Only the events that apply to it.'),
  order: z.enum(['time', 'posted']).optional(),
});

export const receiptSchema = z.object({
  accepted: z.int(),
  ignored: z.int().describe('Those outside market hours, and quotes that cannot be used.'),
});

export const quotesReceiptSchema = receiptSchema.extend({
  notes: z.array(z.string()).describe('Why some were ignored, and whether the rest wait for the bars.'),
  diagnostics: diagnosticsSchema,
});

export const eventsReceiptSchema = z.object({
  accepted: z.int(),
  unlisted: z.array(z.string()).describe('Symbols that the server does not have. Their events are kept.'),
});

export const withdrawnSchema = z.object({ withdrawn: z.int() });
