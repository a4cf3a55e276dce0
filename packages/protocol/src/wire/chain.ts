import * as z from 'zod';
import { diagnosticsSchema } from './diagnostic.js';
import { eventSchema } from './events.js';
import { exerciseSchema, rightSchema, timeSchema } from './fields.js';

export const reasonSchema = z
  .enum(['premium', 'volatility', 'skew', 'event'])
  .describe("What most of the fair edge comes from. `premium` is the market's usual one, and nothing else.");

const marketQuoteSchema = z.object({
  time: timeSchema,
  bid: z.number(),
  ask: z.number(),
  impliedVol: z.number().nullable(),
  untradable: z
    .enum(['closed', 'old', 'moved', 'indicative'])
    .optional()
    .describe(
      'Why it cannot be traded now, and so carries no advice; `moved` is far from the mark. Left out if it can.',
    ),
});

const fairSchema = z.object({
  price: z
    .number()
    .describe("Best estimate of the hedging cost, in the listed style, at the market's forward."),
  delta: z.number(),
  gamma: z.number(),
  theta: z.number(),
  vega: z.number(),
  hedgeRisk: z.number(),
  edge: z.number().describe('Its `price` less `mark`.'),
  reason: reasonSchema,
});

const quoteSchema = z.object({
  expiry: timeSchema,
  strike: z.number(),
  right: rightSchema,
  exercise: exerciseSchema.optional().describe('The style that was priced.'),
  price: z.number().describe('Expected cost of the learned hedge, per share.'),
  standardError: z
    .number()
    .describe("Monte Carlo error of `price`. It says nothing of the model's own error."),
  hedgeRisk: z.number().describe('Standard deviation of what the hedge leaves over, to expiry or exercise.'),
  bid: z.number(),
  ask: z.number(),
  delta: z.number().describe('The learned hedge, in shares per share sold.'),
  deltaError: z.number().optional().describe('Monte Carlo error of `delta`.'),
  gamma: z.number(),
  theta: z.number().describe('Change in price by the same time next session, or by expiry if sooner.'),
  vega: z.number().nullable().describe('Black-Scholes vega at `impliedVol`, per volatility point.'),
  impliedVol: z.number().nullable(),
  blackScholes: z.object({ price: z.number(), delta: z.number(), vol: z.number() }),
  earlyExercise: z
    .object({ premium: z.number(), now: z.boolean() })
    .optional()
    .describe('Only if American: what the right adds to `price`, and whether to exercise now.'),
  impact: z
    .object({ cost: z.number(), converged: z.boolean() })
    .optional()
    .describe('Only with market impact: its cost, which is part of `price` only if it converged.'),
  market: marketQuoteSchema
    .nullish()
    .describe("Only with market quotes: this contract's, as last seen. Null if it was not quoted."),
  mark: z
    .number()
    .nullish()
    .describe('What the market would charge now. Null where its quotes say too little.'),
  edge: z
    .number()
    .nullish()
    .describe("`price` less `mark`, both at the market's forward. It may be our error."),
  fair: fairSchema.nullish().describe('From the model and the market together. Null where `mark` is.'),
  verdict: z
    .enum(['cheap', 'dear'])
    .optional()
    .describe(
      'Only if a scan at its default costs would buy or sell it now. It holds only while `status` is live.',
    ),
  warning: z
    .string()
    .optional()
    .describe("What a user should know of this quote. The chain's `warnings` repeat it."),
});

const sideSchema = z.object({
  forward: z.number().nullable(),
  impliedVol: z.number().nullable().describe('At the money.'),
  skew: z.number().nullable(),
  eventMove: z.number().nullable(),
});

export const statusSchema = z.enum(['live', 'warming', 'stale', 'closed']);

export const feedStateSchema = z
  .enum(['stale', 'ended'])
  .optional()
  .describe(
    'Whatever `status` says: the feed has missed a bar, or a replay has played its last. Else left out.',
  );

export const chainSchema = z.object({
  symbol: z.string(),
  time: timeSchema
    .nullable()
    .describe('The end of the newest bar behind the quotes. Null before the first bar.'),
  spot: z.number().nullable(),
  spotTime: timeSchema.nullish().describe('When `spot` was seen: `time`, or later after a tick.'),
  status: statusSchema,
  feedState: feedStateSchema,
  fingerprint: z
    .object({
      model: z.string().describe('A hash of the version and settings.'),
      inputs: z.string().describe('A hash of the bars, events and market quotes behind the chain.'),
    })
    .optional()
    .describe('Equal fingerprints at the same `spotTime` mean equal numbers.'),
  quotes: z.array(quoteSchema).describe('By expiry, then strike, then call before put. Empty while warming.'),
  events: z.array(eventSchema).optional().describe('Those before the last expiry, each with the value used.'),
  comparisons: z
    .array(z.object({ expiry: timeSchema, quotedAt: timeSchema, market: sideSchema, model: sideSchema }))
    .optional()
    .describe("Only with market quotes: the market's view of each expiry, beside ours."),
  marketQuality: z
    .enum(['delayed', 'indicative', 'synthetic'])
    .optional()
    .describe("Left out if the market's quotes are real and were current when seen."),
  warnings: z
    .array(z.string())
    .optional()
    .describe('What to know before acting on these quotes. Left out if nothing.'),
  diagnostics: diagnosticsSchema,
});

/** One contract through the newest session. Each message holds the whole of it. */
export const contractHistorySchema = z.object({
  symbol: z.string(),
  complete: z.boolean().describe('False while the earlier part of the session is still being recomputed.'),
  points: z
    .array(
      z.object({
        time: timeSchema,
        spot: z.number(),
        ...quoteSchema.pick({ price: true, bid: true, ask: true, delta: true, blackScholes: true }).shape,
        recomputed: z
          .literal(true)
          .optional()
          .describe(
            'Worked out afterwards, from the bars as they are now. It may not be what was published.',
          ),
      }),
    )
    .describe('Oldest first.'),
});

export type Quote = z.infer<typeof quoteSchema>;
export type Chain = z.infer<typeof chainSchema>;
export type Status = Chain['status'];
export type ContractHistory = z.infer<typeof contractHistorySchema>;
