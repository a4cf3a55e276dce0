import * as z from 'zod';

export const diagnosticSchema = z.object({
  code: z.string().describe('Stable, and listed in the manual. Later releases add codes.'),
  level: z.enum(['note', 'warning']),
  message: z.string().describe('For people. Its wording may change.'),
  symbol: z.string().optional().describe('The contract or underlying that is meant, if it is just one.'),
  remedies: z
    .array(z.object({ option: z.string(), value: z.string().optional() }))
    .optional()
    .describe('The options that bear on it, each with the value to try if one is known.'),
});

/** Servers of earlier releases send none. */
export const diagnosticsSchema = z.array(diagnosticSchema).optional();

export type Diagnostic = z.infer<typeof diagnosticSchema>;
