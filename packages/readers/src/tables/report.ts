import type { Remedy } from '@bellwether/core-math';
import { type Diagnostic, EXAMPLES, note, someOf, warning } from '@bellwether/market';

/** What a file may leave unsaid, and the code of the note that says what was made of it. */
const INFERRED = {
  timezone: 'inferred-zone',
  stamp: 'inferred-stamp',
  dateOrder: 'inferred-date-order',
  decimal: 'inferred-decimal',
  columns: 'inferred-columns',
};

export interface Finding {
  readonly diagnostic: Diagnostic;
  /** What was inferred. Two files' findings are alike only if this is the same. */
  readonly inferred?: string;
}

const detailsOf = (remedies: Remedy[]): Pick<Diagnostic, 'remedies'> =>
  remedies.length > 0 ? { remedies } : {};

/** What a reader has to tell its user of one table. */
export class Report {
  /** What the file's row numbers count. A JSON document may have all its records on one line. */
  unit: 'line' | 'record' = 'line';
  /** By message, because each section of a file may say the same. */
  readonly #findings = new Map<string, Finding>();

  get findings(): Finding[] {
    return [...this.#findings.values()];
  }

  add(finding: Finding): void {
    this.#findings.set(finding.diagnostic.message, finding);
  }

  note(code: string, message: string, ...remedies: Remedy[]): void {
    this.add({ diagnostic: note(code, message, detailsOf(remedies)) });
  }

  warn(code: string, message: string, ...remedies: Remedy[]): void {
    this.add({ diagnostic: warning(code, message, detailsOf(remedies)) });
  }

  /** Notes what was taken for an option that was not given. */
  infer(option: keyof typeof INFERRED, inferred: string, message: string, ...remedies: Remedy[]): void {
    this.add({ diagnostic: note(INFERRED[option], message, detailsOf(remedies)), inferred });
  }
}

/** Counts the rows that share a fate, and remembers where the first few are. */
export class Tally {
  count = 0;
  private lines: number[] = [];

  add(line: number): void {
    this.count++;
    if (this.lines.length < EXAMPLES || line < this.lines[EXAMPLES - 1]) {
      this.lines = [...this.lines, line].sort((a, b) => a - b).slice(0, EXAMPLES);
    }
  }

  /** "line 4", or "lines 4, 9". */
  where({ unit }: Pick<Report, 'unit'>): string {
    return `${unit}${this.count === 1 ? '' : 's'} ${someOf(this.lines, this.count)}`;
  }
}
