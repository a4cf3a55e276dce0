import { InputError } from '@bellwether/core-math';
import { excerpt, printable } from '@bellwether/market';
import { FILE_LIMITS } from '../limits.js';

export interface JsonValue {
  readonly value: unknown;
  /** Where it starts. */
  readonly line: number;
  /** Whether it is an item of a top-level array, rather than a value of its own. */
  readonly isItem: boolean;
}

export const MAX_DEPTH = 32;

/** Between records, these start a line to skip: a comment, or the fence of a pasted block. */
const COMMENT_MARKS = '#/`';

/** What may be passed over inside a value: all but brackets, line breaks, and strings that are cut or hold an escape. */
const PLAIN_RUN = /(?:[^"{}[\]\n]+|"[^"\\]*"){0,1000}/y;

function endOfPlainRun(text: string, from: number): number {
  PLAIN_RUN.lastIndex = from;
  PLAIN_RUN.test(text);
  return PLAIN_RUN.lastIndex;
}

function parse(text: string, line: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    try {
      // Python writes a missing number as a bare NaN.
      return JSON.parse(text.replace(/(?<=[:,[]\s{0,40})NaN(?=\s*[,\]}])/g, 'null'));
    } catch (error) {
      const cause = printable((error as Error).message);
      throw new InputError(`The JSON that starts on line ${line} is not valid: ${cause}. Export it again.`);
    }
  }
}

/**
 * Cuts JSON into pieces for `JSON.parse`: the values of JSON Lines, or the items of a top-level array.
 * It follows only brackets and strings, which is all it takes to see where a piece ends.
 */
export async function* jsonValues(text: AsyncIterable<string>): AsyncGenerator<JsonValue[]> {
  let piece = '';
  let depth = 0;
  let line = 1;
  let firstLine = 1;
  let inString = false;
  let escaped = false;
  let inComment = false;
  let inArray = false;
  let justOpened = false;

  for await (const chunk of text) {
    const values: JsonValue[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const char = chunk[at];
      if (inString) {
        inString = escaped || char !== '"';
        escaped = !escaped && char === '\\';
      } else if (char <= ' ') {
        if (char === '\n') [line, inComment] = [line + 1, false];
      } else if (inComment || (depth === 0 && COMMENT_MARKS.includes(char))) {
        inComment = true;
      } else if (char === '{' || char === '[') {
        // An array that opens with another container is a list of rows, not a row: step inside it.
        if (justOpened) [inArray, depth] = [true, 0];
        if (depth === 0) [piece, start, firstLine] = ['', at, line];
        justOpened = depth++ === 0 && char === '[' && !inArray;
        if (depth > MAX_DEPTH)
          throw new InputError(`The JSON on line ${line} is nested too deeply to be a table.`);
      } else if (depth > 0) {
        justOpened = false;
        const end = endOfPlainRun(chunk, at);
        if (end > at) at = end - 1;
        else if (char === '"') inString = true;
        else if (--depth === 0) {
          const value = parse(piece + chunk.slice(start, at + 1), firstLine);
          values.push({ value, line: firstLine, isItem: inArray });
        }
      } else if (char === ']' && inArray) {
        inArray = false;
      } else if (char !== ',' && char !== '\ufeff') {
        throw new InputError(
          `Line ${line} has ${excerpt(chunk.slice(at, at + 20))} where a JSON record should start. Remove it.`,
        );
      }
    }
    if (depth > 0) piece += chunk.slice(start);
    if (piece.length > FILE_LIMITS.jsonValueLength) {
      throw new InputError(
        `The JSON value on line ${firstLine} is over the limit of ${FILE_LIMITS.jsonValueLength / 2 ** 20} MiB. ` +
          'Write the rows as JSON Lines or as one top-level array, which may be larger.',
      );
    }
    yield values;
  }
  if (depth > 0 || inArray) throw new InputError(`The JSON is cut short at line ${line}. Export it again.`);
}
