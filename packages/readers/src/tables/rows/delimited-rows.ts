import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';
import { FILE_LIMITS } from '../limits.js';
import type { TableKind } from '../table-kind.js';
import { bestOf } from '../votes.js';
import type { Row } from './row.js';
import { type Delimiter, DELIMITERS, splitCells } from './split-cells.js';

const LINE_BREAK = /\r{0,2}\n|\r/;

/** A quoted cell may run over this many lines. Past that its quote is taken for a stray one. */
const MAX_LINES_IN_ROW = 20;

/** Spaces also split what another delimiter pads, and the words of a title, so they must do clearly better. */
const SPACE_WEIGHT = 0.5;

/** The delimiter that finds the most typical cells in the first lines. */
function delimiterOf(head: string, kind: TableKind): Delimiter {
  const lines = head.split(LINE_BREAK, 300);
  const typicalBy = (delimiter: Delimiter): number =>
    lines
      .map((line) => splitCells(line, delimiter)?.filter(kind.isTypical).length ?? 0)
      .filter((count) => count > 1)
      .reduce((sum, count) => sum + Math.min(count, 4), 0);
  const cellsBy = (delimiter: Delimiter): number => (delimiter === ' ' ? 0 : head.split(delimiter).length);
  const possible = DELIMITERS.filter((delimiter) => delimiter !== ' ' || !kind.hasSpacesInCells);
  const best =
    bestOf(possible, (delimiter) => typicalBy(delimiter) * (delimiter === ' ' ? SPACE_WEIGHT : 1)) ?? ',';
  return typicalBy(best) > 0 ? best : (bestOf(DELIMITERS, cellsBy) ?? ',');
}

async function* linesOf(text: AsyncIterable<string>, lineLength: number): AsyncGenerator<string[]> {
  let rest = '';
  let count = 0;
  for await (const chunk of text) {
    const joined = rest + chunk;
    // A carriage return at the very end may be half of a line break.
    const held = joined.endsWith('\r') ? '\r' : '';
    const lines = joined.slice(0, joined.length - held.length).split(LINE_BREAK);
    const long = lines.findIndex((line) => line.length > lineLength);
    if (long >= 0) {
      throw new InputError(
        `Line ${count + long + 1} is over the limit of ${lineLength} characters. Give one row a line.`,
      );
    }
    rest = (lines.pop() ?? '') + held;
    count += lines.length;
    if (count > FILE_LIMITS.lines) {
      throw new InputError(
        `The file is over the limit of ${plural(FILE_LIMITS.lines, 'line')}. Split it by date or symbol.`,
      );
    }
    yield lines;
  }
  yield [rest];
}

/** The rows of CSV and its relatives, a batch at a time. Rows with nothing in them are left out. */
export async function* delimitedRows(
  text: AsyncIterable<string>,
  head: string,
  kind: TableKind,
): AsyncGenerator<Row[]> {
  const delimiter = delimiterOf(head, kind);
  let unfinished: string[] = [];
  let line = 0;
  const strayQuote = (): InputError =>
    new InputError(
      `A quote opened on line ${line - unfinished.length + 1} is never closed. Close or remove it.`,
    );

  for await (const lines of linesOf(text, kind.lineLength ?? FILE_LIMITS.lineLength)) {
    const rows: Row[] = [];
    for (const content of lines) {
      line++;
      const cells = splitCells(
        unfinished.length > 0 ? [...unfinished, content].join('\n') : content,
        delimiter,
      );
      if (cells) {
        if (cells.some(Boolean)) rows.push({ line: line - unfinished.length, cells });
        if (unfinished.length > 0) unfinished = [];
      } else if (unfinished.push(content) > MAX_LINES_IN_ROW) throw strayQuote();
    }
    yield rows;
  }
  if (unfinished.length > 0) throw strayQuote();
}
