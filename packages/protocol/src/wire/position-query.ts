import * as z from 'zod';

/** The query of `POST /v1/positions`. */
export const positionQuerySchema = z.object({
  entryPrice: z
    .stringbool()
    .optional()
    .describe("Whether to give each position's entry price, which earlier clients refuse."),
  dateOrder: z
    .enum(['mdy', 'dmy'])
    .optional()
    .describe('How to read 03/04/2026, where the file does not show it.'),
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('How to read 1,234, where the file does not show it.'),
});

export type PositionQuery = z.infer<typeof positionQuerySchema>;
