import { EXAMPLES, someOf } from '@bellwether/market';

/** What the reader tells its user. Sets, because each section of a file may say the same. */
export interface Report {
  /** What was inferred, and what was dropped as a matter of course. */
  readonly notes: Set<string>;
  /** What may be wrong. */
  readonly warnings: Set<string>;
  /** What the file's row numbers count. A JSON document may have all its records on one line. */
  unit: 'line' | 'record';
}

export function createReport(): Report {
  return { notes: new Set(), warnings: new Set(), unit: 'line' };
}

/** Counts the rows that share a fate, and remembers where the first few are. */
export class Tally {
  count = 0;
  private readonly lines: number[] = [];

  add(line: number): void {
    if (this.count++ < EXAMPLES) this.lines.push(line);
  }

  /** "line 4", or "lines 4, 9". */
  where({ unit }: Report): string {
    return `${unit}${this.count === 1 ? '' : 's'} ${someOf(this.lines, this.count)}`;
  }
}
