import * as z from 'zod';
import { holdingsSchema, NO_HOLDINGS, type Holdings } from './holdings.js';
import { parseJson } from './storage.js';

const MOST_STEPS = 20;
/** Browsers store about five million characters for a site. */
const MOST_CHARACTERS = 1_000_000;

const storedBookSchema = z.object({
  version: z.literal(2),
  holdings: holdingsSchema,
  /** The changes that Undo can take back, oldest first. Damage here must not cost the book. */
  steps: z.array(z.object({ label: z.string(), before: holdingsSchema })).catch([]),
});

export type StoredBook = z.infer<typeof storedBookSchema>;

/** Format 2 if there is one. Else format 1, which was the holdings alone, with no date and no entry prices. */
export function parseBook(text: string | undefined, firstFormat: string | undefined): StoredBook {
  return (
    storedBookSchema.safeParse(parseJson(text)).data ?? {
      version: 2,
      holdings: holdingsSchema.safeParse(parseJson(firstFormat)).data ?? NO_HOLDINGS,
      steps: [],
    }
  );
}

export function changed(book: StoredBook, label: string, holdings: Holdings): StoredBook {
  const steps = [...book.steps, { label, before: book.holdings }].slice(-MOST_STEPS);
  while (steps.length > 1 && JSON.stringify(steps).length > MOST_CHARACTERS) steps.shift();
  return { ...book, holdings, steps };
}

export function undone(book: StoredBook): StoredBook {
  return { ...book, holdings: book.steps.at(-1)?.before ?? book.holdings, steps: book.steps.slice(0, -1) };
}
