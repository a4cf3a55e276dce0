import { z } from 'zod';
import type { CorporateAction } from '../provider.js';
import { foreignDividend, unpriced } from './action-rows.js';

const replySchema = z.object({ corporate_actions: z.record(z.string(), z.unknown()) });
const subjectSchema = z
  .object({
    symbol: z.string(),
    source_symbol: z.string(),
    acquiree_symbol: z.string(),
    old_symbol: z.string(),
  })
  .partial();
const dividendSchema = z.object({
  ex_date: z.iso.date(),
  rate: z.number(),
  special: z.boolean().nullish(),
  currency: z.string().nullish(),
});
const splitSchema = z.object({ ex_date: z.iso.date(), old_rate: z.number(), new_rate: z.number() });

function readDividend(row: unknown): CorporateAction {
  const { data } = dividendSchema.safeParse(row);
  if (!data) return unpriced(row, 'a dividend with no amount or date');
  const kind = data.special ? 'special-dividend' : 'dividend';
  return foreignDividend(row, data.currency) ?? { kind, date: data.ex_date, value: data.rate };
}

function readSplit(row: unknown): CorporateAction {
  const { data } = splitSchema.safeParse(row);
  if (!data) return unpriced(row, 'a split with no ratio or date');
  return { kind: 'split', date: data.ex_date, value: data.new_rate / data.old_rate };
}

/** The groups that move a price. The rest, such as changes of name, do not. */
const READERS: Readonly<Record<string, (row: unknown) => CorporateAction>> = {
  cash_dividends: readDividend,
  forward_splits: readSplit,
  reverse_splits: readSplit,
  unit_splits: (row) => unpriced(row, 'a split into units'),
  stock_dividends: (row) => unpriced(row, 'a stock dividend'),
  spin_offs: (row) => unpriced(row, 'a spin-off'),
  rights_distributions: (row) => unpriced(row, 'a rights issue'),
  cash_mergers: (row) => unpriced(row, 'a merger'),
  stock_mergers: (row) => unpriced(row, 'a merger'),
  stock_and_cash_mergers: (row) => unpriced(row, 'a merger'),
};

/** A reply also lists what the ticker is only a party to, as the buyer in a merger. */
export function readActions(body: unknown, ticker: string): CorporateAction[] {
  const groups = replySchema.parse(body).corporate_actions;
  function isOwn(row: unknown): boolean {
    const names = subjectSchema.safeParse(row).data ?? {};
    return (
      (names.symbol ?? names.source_symbol ?? names.acquiree_symbol ?? names.old_symbol ?? ticker) === ticker
    );
  }
  return Object.entries(READERS).flatMap(([group, read]) =>
    z
      .array(z.unknown())
      .parse(groups[group] ?? [])
      .filter(isOwn)
      .map(read),
  );
}
