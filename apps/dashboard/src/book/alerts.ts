import type { Diagnostic, Risk, UnderlyingRisk } from '@bellwether/protocol';

/** What may change the shares that are held, and so heads the book. */
const URGENT = new Set(['assignment-likely', 'pin-risk', 'settled', 'maybe-delivered', 'adjusted']);

/** The urgent warnings on each underlying, and whatever is said of the book alone. */
export function alertsOn({ underlyings, diagnostics = [] }: Risk): Diagnostic[] {
  const own = underlyings.flatMap((underlying) => underlying.diagnostics ?? []);
  const codes = new Set(own.map(({ code }) => code));
  // The book's list repeats its underlyings'.
  return [
    ...own.filter(({ code }) => URGENT.has(code)),
    ...diagnostics.filter(({ code }) => !codes.has(code)),
  ];
}

/** The rest of what is said of an underlying. With no market quotes at all, a missing mark is no news. */
export function notesOn({ diagnostics = [], markValue }: UnderlyingRisk): Diagnostic[] {
  return diagnostics.filter(({ code }) => !URGENT.has(code) && (code !== 'unmarked' || markValue !== null));
}
