import * as z from 'zod';
import { parseJson, useShared } from './storage.js';

export const MOST = { fee: 1000, cost: 1000 };

const settingsSchema = z.object({
  /** Money for one contract. */
  fee: z.number().min(0).max(MOST.fee).catch(0.65),
  /** Of trading stock, in basis points. */
  cost: z.number().min(0).max(MOST.cost).catch(1),
  /** Whose values and hedge the book is summed from: the protocol's `view`. */
  basis: z.enum(['fair', 'model', 'market']).catch('fair'),
  /** Whether to notify when a delta leaves its band. */
  notify: z.boolean().catch(false),
});

/** What describes the user and not a view, and so stays out of the URL. */
export type Settings = z.infer<typeof settingsSchema>;

export type Adjust = (change: Partial<Settings>) => void;

function parseSettings(text: string | undefined): Settings {
  return settingsSchema.safeParse(parseJson(text)).data ?? settingsSchema.parse({});
}

export function useSettings(): [Settings, Adjust] {
  const { value, latest, save } = useShared('v1.settings', parseSettings);
  return [value, (change) => void save({ ...latest(), ...change })];
}
