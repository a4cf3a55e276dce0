import { memoise } from '@bellwether/core-math';
import { plainDocument } from '../dialects/dialect.js';
import { QUOTE_DIALECTS } from '../dialects/index.js';
import { type Fields, flatten, isArray, isObject, isScalar } from '../tables/rows/nested-records.js';
import type { JsonRecord } from '../tables/table-kind.js';
import { columnsOf, NAMES, type QuoteColumns } from './columns.js';

type Column = keyof QuoteColumns;

const namesOf = (...columns: Column[]): string[] => columns.map((column) => NAMES[column][0]);

/** What an enclosing object says of its quotes. Its own bid and ask are the underlying's, and are not passed down. */
const INHERITED = namesOf('symbol', 'root', 'underlying', 'expiry', 'time', 'date', 'quality', 'fileMarket');
const SIDES = namesOf('bid', 'ask', 'callBid', 'putBid');

/** Every record has every column, so that one header serves them all. */
const EMPTY = Object.fromEntries(Object.values(NAMES).map(([name]) => [name, '']));

const CONTRACT_KEY = /\d{6}[CP]\d{8}$/;

/** Which of a record's keys matter, and the column's own name for each. */
function layoutOf(keys: readonly string[]): [key: string, name: string][] {
  return (Object.entries(columnsOf({ cells: keys })) as [Column, number | undefined][]).flatMap(
    ([column, at]) => (at === undefined ? [] : [[keys[at], NAMES[column][0]] as [string, string]]),
  );
}

/** Finds the quotes in parsed JSON: a provider's answer, the body of a post, or any list of records. */
export function jsonQuotes(document: unknown): JsonRecord[] {
  const records: JsonRecord[] = [];
  const layouts = memoise((keys: string) => layoutOf(keys.split('\n')), 100);
  const layoutIn = (fields: Fields): [string, string][] => layouts(Object.keys(fields).join('\n'));

  function walk(value: unknown, context: Fields): void {
    if (isArray(value)) for (const item of value) walk(item, context);
    if (!isObject(value)) return;
    const isFlat = Object.values(value).every(isScalar);
    const entries = isFlat ? [] : Object.entries(value);
    if (!entries.some(([key, field]) => CONTRACT_KEY.test(key) || (isArray(field) && field.some(isObject)))) {
      const fields = isFlat ? value : Object.fromEntries(flatten(value));
      const layout = layoutIn(fields);
      if (layout.some(([, name]) => SIDES.includes(name))) {
        const record = { ...context };
        for (const [key, name] of layout) record[name] = fields[key];
        records.push(record);
        return;
      }
    }
    const shared = { ...context };
    for (const [key, name] of layoutIn(value))
      if (INHERITED.includes(name) && isScalar(value[key])) shared[name] = value[key];

    for (const [key, field] of entries) {
      const keyed = CONTRACT_KEY.test(key)
        ? { [NAMES.contract[0]]: key }
        : /^(calls?|puts?|[cp]e)$/i.test(key) && { right: key };
      walk(field, { ...shared, ...keyed });
    }
  }
  walk(plainDocument(document, QUOTE_DIALECTS), EMPTY);
  return records;
}
