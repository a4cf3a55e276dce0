import { z } from 'zod';
import type { CorporateAction } from '../provider.js';

const date = z.iso.date().optional().catch(undefined);
const datesSchema = z
  .object({ ex_date: date, ex_dividend_date: date, execution_date: date, effective_date: date })
  .partial();

/** An action that cannot become an event, dated as far as its row allows. */
export function unpriced(row: unknown, what: string, recurs = false): CorporateAction {
  const dates = Object.values(datesSchema.safeParse(row).data ?? {});
  return { kind: 'unpriced', date: dates.find(Boolean), what, recurs };
}

/** A cash dividend is of use only in the currency of the bars. */
export function foreignDividend(
  row: unknown,
  currency: string | null | undefined,
): CorporateAction | undefined {
  if (!currency || currency.toUpperCase() === 'USD') return undefined;
  return unpriced(
    row,
    /^[A-Z]{3}$/i.test(currency) ? `a dividend in ${currency.toUpperCase()}` : 'a dividend not in dollars',
    true,
  );
}
