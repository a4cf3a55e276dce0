/** A space stands for any run of them. In a tie the earlier wins, since a comma may also be a decimal mark. */
export const DELIMITERS = ['\t', ';', '|', ',', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** Where the quoted text that starts at `from` ends, or -1. A doubled quote is part of the text. */
function closingQuote(line: string, from: number): number {
  let at = line.indexOf('"', from);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

/**
 * The trimmed cells of a line, by RFC 4180, or `undefined` if it ends inside quotes.
 * csv-parse would take most of the time that a large file is allowed: tools/bench/src/reader.ts compares the two.
 */
export function splitCells(text: string, delimiter: Delimiter): string[] | undefined {
  const line = delimiter === ' ' ? text.trim().replace(/\s+/g, ' ') : text;
  const cells: string[] = [];
  for (let start = 0; start <= line.length;) {
    while (line[start] === ' ') start++;
    // Excel keeps digits as text by writing ="0930".
    if (line[start] === '=' && line[start + 1] === '"') start++;
    let quoted = '';
    if (line[start] === '"') {
      const close = closingQuote(line, start + 1);
      if (close < 0) return undefined;
      quoted = line.slice(start + 1, close).replaceAll('""', '"');
      start = close + 1;
    }
    const next = line.indexOf(delimiter, start);
    const end = next < 0 ? line.length : next;
    cells.push((quoted + line.slice(start, end)).trim());
    start = end + 1;
  }
  // A spreadsheet that took each line for one cell saves it in quotes.
  const isWrapped = cells.length === 1 && cells[0].includes(delimiter) && !cells[0].includes('"');
  return isWrapped ? splitCells(cells[0], delimiter) : cells;
}
