import { checkRowCount } from './limits.js';
import { Tally } from './report.js';
import { type Row, hasFigures } from './rows/row.js';

/** How one kind of table is told from the text around it. */
export interface Grammar<Layout, Entry> {
  /** What holds above the first header. Left out: a table needs a header. */
  readonly headerless?: Layout;
  /** The layout that a row gives those below it, if it is a header. */
  layoutOf(row: Row, heading: string): Layout | undefined;
  /** What a row records. Nothing: it is text. */
  entriesOf(row: Row, layout: Layout, heading: string): Entry[];
  /** The most entries and rows of text that a file may have. */
  readonly limit: number;
}

/** A header, and what is recorded under it. */
export interface Section<Layout, Entry> {
  readonly layout: Layout;
  readonly entries: Entry[];
}

export interface Sections<Layout, Entry> {
  readonly sections: Section<Layout, Entry>[];
  /** The first of the titles, footers and other rows that record nothing. */
  readonly text: Row[];
  /** All of them. */
  readonly skipped: Tally;
}

const MAX_TEXT_ROWS = 1000;
const COMMENT = /^(#|\/\/)/;

/**
 * The one loop over a file of positions, events or quotes. A header holds for the rows below it. So does a heading,
 * which is a row of one cell, until the next heading or the next table.
 */
export async function readSections<Layout, Entry>(
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
  grammar: Grammar<Layout, Entry>,
): Promise<Sections<Layout, Entry>> {
  const { headerless, limit } = grammar;
  const sections: Section<Layout, Entry>[] = headerless ? [{ layout: headerless, entries: [] }] : [];
  const text: Row[] = [];
  const skipped = new Tally();
  let heading = '';
  let isHeadingNew = false;
  let count = 0;
  for await (const rows of batches) {
    for (const row of rows) {
      const layout = hasFigures(row) ? undefined : grammar.layoutOf(row, isHeadingNew ? heading : '');
      if (layout) {
        sections.push({ layout, entries: [] });
        if (!isHeadingNew) heading = '';
        isHeadingNew = false;
        count++;
        continue;
      }
      if (COMMENT.test(row.cells[0])) continue;
      const section = sections.at(-1);
      const entries = section ? grammar.entriesOf(row, section.layout, heading) : [];
      count += entries.length || 1;
      section?.entries.push(...entries);
      if (entries.length > 0) {
        isHeadingNew = false;
        continue;
      }
      skipped.add(row.line);
      if (text.length < MAX_TEXT_ROWS) text.push(row);
      const filled = row.cells.filter(Boolean);
      if (filled.length === 1) [heading, isHeadingNew] = [filled[0], true];
    }
    if (sections.length === 0 && text.length === MAX_TEXT_ROWS) break;
    checkRowCount(count, limit);
  }
  return { sections, text, skipped };
}
