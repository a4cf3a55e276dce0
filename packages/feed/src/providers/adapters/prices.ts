import { z } from 'zod';
import type { Part } from '../provider.js';

/** Prices and volume under the one-letter names that all three providers use. */
export const pricesSchema = z.object({
  o: z.number(),
  h: z.number(),
  l: z.number(),
  c: z.number(),
  v: z.number(),
});

const orNaN = z.number().catch(NaN);

/** In history, a bar that lacks a number is dropped as impossible. Refusing its page would ask for it again for ever. */
export const historyPricesSchema = z.object({ o: orNaN, h: orNaN, l: orNaN, c: orNaN, v: orNaN });

export function toPart(symbol: string, time: number, { o, h, l, c, v }: z.output<typeof pricesSchema>): Part {
  return { symbol, time, open: o, high: h, low: l, close: c, volume: v };
}
