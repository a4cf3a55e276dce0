import { InputError } from '@bellwether/core-math';
import { z } from 'zod';
import shipped from './coefficients.json' with { type: 'json' };

/** The terms of the variance regression, which `forecast.ts` defines. */
export const TERMS = [
  'constant',
  'minutes',
  'hours',
  'days',
  'weeks',
  'fastLeverage',
  'slowLeverage',
  'gap',
  'opening',
] as const;
export type Term = (typeof TERMS)[number];

/** Each term has a coefficient for each of these windows, given by where it ends, in sessions ahead. */
export const HORIZONS = [0.04, 0.15, 0.5, 1.2, 4, 12] as const;

/** The kinds of event whose move has a size but no known direction. */
export const NEWS_KINDS = ['earnings', 'fed', 'cpi', 'jobs', 'news'] as const;
export type NewsKind = (typeof NEWS_KINDS)[number];

/** An event raises variance by a factor for each of these windows, given by where it ends, in bars after it. */
export const AFTERMATH_BARS = [5, 12, 24, 78, 156, 234] as const;

const between = (low: number, high: number): z.ZodNumber => z.number().min(low).max(high);

/** Where a symbol's own estimate starts, and how many sessions of its own bars weigh as much. */
const leveragePrior = z.strictObject({ mean: between(-1, 1), sessions: between(1, 10_000) });

/** The fair view's weights. docs/market-quotes.md explains each. */
const fairWeightsSchema = z.strictObject({
  premium: between(-0.5, 0.5),
  model: between(0, 1),
  hedge: between(0, 2),
});

export type FairWeights = z.output<typeof fairWeightsSchema>;

/** What `bellwether fit` writes. docs/model.md explains each field. */
const coefficientsSchema = z.strictObject({
  version: z.literal([1, 2], 'must be 1 or 2, the versions that this release reads'),
  fittedOn: z.strictObject({
    symbols: z.array(z.string()),
    from: z.string(),
    to: z.string(),
    sessions: z.int(),
  }),
  variance: z.record(z.enum(TERMS), z.array(between(-5, 5)).length(HORIZONS.length)),
  night: z.strictObject({ share: between(0, 10), tail: between(0.5, 2), weekend: between(0.2, 5) }),
  leverage: z.strictObject({
    fast: leveragePrior,
    slow: leveragePrior.extend({ perFast: between(-1, 1) }),
    gain: between(0, 2),
  }),
  volatilityOfVolatility: z.strictObject({ lasting: between(0, 0.6), session: between(0, 0.6) }),
  jumps: z.strictObject({ up: between(0, 0.005), down: between(0, 0.005), excess: between(0, 4) }),
  events: z.record(
    z.enum(NEWS_KINDS),
    z.strictObject({
      seen: z.int().min(0),
      move: between(0, 0.5),
      elasticity: between(0, 1),
      aftermath: z.array(between(1, 100)).length(AFTERMATH_BARS.length),
    }),
  ),
  /** Since version 2, and only if market quotes were fitted. */
  fair: fairWeightsSchema.optional(),
});

export type Coefficients = z.output<typeof coefficientsSchema>;

/** `source` names them in the error. */
export function parseCoefficients(value: unknown, source = 'The coefficients'): Coefficients {
  const result = coefficientsSchema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(
    `${source} must be as \`bellwether fit\` writes them. ${[path.join('.'), message].filter(Boolean).join(': ')}`,
  );
}

export const DEFAULT_COEFFICIENTS: Coefficients = parseCoefficients(shipped);
