import { plural, printable } from '@bellwether/market';
import type { Report } from './report.js';

/** What a reader tells its user, beside its result. */
export interface Remarks {
  /** What was inferred, and what was dropped as a matter of course. */
  readonly notes: string[];
  /** What may be wrong. Show these to the user. */
  readonly warnings: string[];
}

/** Of remarks that differ only in their figures, this many are shown. */
const SHOWN = { notes: 1, warnings: 5 };

/** Each table's remarks under its name, if there are several, and then those on the whole. */
export function remarksOn(tables: readonly { name: string; report: Report }[], whole: Report): Remarks {
  const gather = (level: keyof Remarks): string[] => {
    if (tables.length === 1) return [...tables[0].report[level], ...whole[level]];
    const alike = new Map<string, string[]>();
    for (const { name, report } of tables) {
      for (const remark of report[level]) {
        const form = remark.replace(/\([^)]*\)|(?<![+-])\d[\d,:TZ-]*| and \d+ more|s\b|,? /g, '');
        const remarks = alike.get(form) ?? [];
        remarks.push(`${printable(name) || 'stdin'}: ${remark}`);
        alike.set(form, remarks);
      }
    }
    const shown = [...alike.values()].flatMap((remarks) => {
      const first = remarks.slice(0, SHOWN[level]);
      const rest = remarks.length - SHOWN[level];
      return rest > 0 ? first.with(-1, `${first.at(-1)} Likewise in ${plural(rest, 'more file')}.`) : first;
    });
    return [...shown, ...whole[level]];
  };
  return { notes: gather('notes'), warnings: gather('warnings') };
}
