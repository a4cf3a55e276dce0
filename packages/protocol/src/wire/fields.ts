import * as z from 'zod';

// zod probes for `eval` as it builds a schema, and a page with a strict Content-Security-Policy reports the probe.
if (typeof document !== 'undefined') z.config({ jitless: true });

export const idSchema = z
  .string()
  .min(1)
  .max(128)
  .describe("The client's name for a subscription. Every answer repeats it.");

export const symbolSchema = z
  .string()
  .min(1)
  .max(64)
  .refine((text) => !/\p{C}/u.test(text) && text === text.trim(), {
    error: 'must have no control characters, and no space at either end',
  })
  .normalize();

export const rightSchema = z.enum(['call', 'put']);

export const exerciseSchema = z.enum(['european', 'american']);

export const ticksSchema = z
  .boolean()
  .optional()
  .describe("Follow ticks too. Default: stay on the bar's close.");

export const strikeSchema = z.number().positive();

export const expirySchema = z.string().max(40).describe("A date, which means that day's close, or a time.");

export const timeSchema = z.string().describe('ISO 8601 in UTC, to the second.');

export type Exercise = z.infer<typeof exerciseSchema>;
export type Right = z.infer<typeof rightSchema>;
