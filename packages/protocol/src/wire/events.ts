import * as z from 'zod';
import { symbolSchema, timeSchema } from './fields.js';

/** An event as a server writes it. */
export const eventSchema = z.object({
  symbol: z.string().optional().describe('Left out: every symbol.'),
  kind: z
    .string()
    .describe('`dividend`, `special-dividend`, `split`, `earnings`, `fed`, `cpi`, `jobs` or `news`.'),
  time: timeSchema.describe(
    "An ex-date, a split and `bmo` are at their session's open, and `amc` at its close.",
  ),
  value: z
    .number()
    .optional()
    .describe(
      "A dividend's cash per share, a split's new shares for one old, or else the deviation of the log move.",
    ),
  projected: z
    .boolean()
    .optional()
    .describe("A dividend that is not declared, and is expected from last year's."),
});

const listedEventSchema = eventSchema.extend({ source: z.enum(['feed', 'file', 'post']) });

/** The body of `GET /v1/events`. */
export const eventListSchema = z.object({ events: z.array(listedEventSchema) });

/** Any other field is refused: with `ticker` for `symbol`, an event would be every symbol's. */
export const postedEventSchema = z.strictObject({
  symbol: z
    .union([symbolSchema, z.literal('')])
    .nullish()
    .describe('Left out: every symbol.'),
  kind: z
    .string()
    .max(40)
    .describe(eventSchema.shape.kind.description ?? ''),
  time: z
    .string()
    .max(60)
    .describe("A date, a time, or a date with `bmo` or `amc`. With no offset it is in the market's zone."),
  value: z.union([z.number(), z.string().max(40)]).nullish(),
  projected: z.unknown().optional().describe('Ignored, so that what was listed can be posted.'),
  source: z.unknown().optional().describe('Ignored likewise.'),
});

/** The body of `POST /v1/events`. */
export const postedEventsSchema = z.object({ events: z.array(postedEventSchema) });

export type ListedEvent = z.infer<typeof listedEventSchema>;
