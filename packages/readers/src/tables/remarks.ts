import { groupBy } from '@bellwether/core-math';
import { type Diagnostic, messagesAt, plural, printable } from '@bellwether/market';
import type { Report } from './report.js';

/** What a reader tells its user, beside its result. */
export interface Remarks {
  readonly diagnostics: Diagnostic[];
  /** The messages of the notes: what was inferred, and what was dropped as a matter of course. */
  readonly notes: string[];
  /** The messages of the warnings: what may be wrong. Show these to the user. */
  readonly warnings: string[];
}

interface NamedReport {
  readonly name: string;
  readonly report: Report;
}

/** Of several files' findings that are alike, this many are shown. */
const SHOWN = { note: 1, warning: 5 };

/** Each table's diagnostics, under its name if there are several. */
export function diagnosticsOf(tables: readonly NamedReport[]): Diagnostic[] {
  const findings = tables.flatMap(({ name, report }) => report.findings.map((each) => ({ ...each, name })));
  if (tables.length === 1) return findings.map(({ diagnostic }) => diagnostic);
  const kinds = groupBy(findings, ({ diagnostic: { code, level, remedies }, inferred }) =>
    JSON.stringify([code, level, remedies, inferred]),
  );
  return [...kinds.values()].flatMap((alike) => {
    const names = [...new Set(alike.map(({ name }) => name))];
    const rest = names.splice(SHOWN[alike[0].diagnostic.level]).length;
    const shown = alike.filter(({ name }) => names.includes(name));
    return shown.map(({ name, diagnostic }, index) => {
      const more = rest > 0 && index === shown.length - 1 ? ` Likewise in ${plural(rest, 'more file')}.` : '';
      return { ...diagnostic, message: `${printable(name) || 'stdin'}: ${diagnostic.message}${more}` };
    });
  });
}

/** The remarks on each table, on the whole, and any `more`. Warnings come last, where they are seen. */
export function remarksOn(tables: readonly NamedReport[], whole: Report, more: Diagnostic[] = []): Remarks {
  const all = [...diagnosticsOf(tables), ...whole.findings.map(({ diagnostic }) => diagnostic), ...more];
  const diagnostics = all.toSorted((a, b) => Number(a.level === 'warning') - Number(b.level === 'warning'));
  return { diagnostics, notes: messagesAt('note', all), warnings: messagesAt('warning', all) };
}
