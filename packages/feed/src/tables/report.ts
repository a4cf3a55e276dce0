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

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

const EXAMPLES = 5;

/** The first few of many: "a, b, c and 12 more". */
export function someOf(items: readonly (string | number)[], count = items.length): string {
  const shown = items.slice(0, EXAMPLES);
  const rest = count - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest.toLocaleString('en-US')} more` : '');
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
