import { InputError } from '@bellwether/core-math';
import { damaged } from '../errors.js';
import { FILE_LIMITS } from '../limits.js';
import { type JsonValue, MAX_DEPTH } from './json-values.js';

type Element = Record<string, string | Element[] | undefined>;

/**
 * An XML document as one JSON value: an element is its attributes, and a list of its children under each of their names.
 * saxes expands no entity that a document declares, and fetches nothing.
 */
export async function* xmlValues(text: AsyncIterable<string>): AsyncGenerator<JsonValue[]> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const open = [Object.create(null) as Element];
  parser.on('doctype', () => {
    throw new InputError('The XML has a DOCTYPE, which no export needs. Remove it.');
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = Object.assign(Object.create(null) as Element, attributes);
    const parent = open[open.length - 1];
    const siblings = parent[name];
    if (Array.isArray(siblings)) siblings.push(element);
    else parent[name] = [element];
    if (open.push(element) > MAX_DEPTH) throw new InputError('The XML is nested too deeply to be a table.');
  });
  parser.on('closetag', () => open.pop());
  parser.on('error', (error) => {
    throw damaged('XML', error);
  });
  let length = 0;
  for await (const chunk of text) {
    parser.write(length === 0 ? chunk.trimStart() : chunk);
    if ((length += chunk.length) > FILE_LIMITS.jsonValueLength) {
      throw new InputError(
        `The XML is over the limit of ${FILE_LIMITS.jsonValueLength / 2 ** 20} MiB. Export less.`,
      );
    }
  }
  parser.close();
  yield [{ value: open[0], line: 1, isItem: false }];
}
