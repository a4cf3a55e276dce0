import { zoneClock } from '../calendar/zone.js';
import { memoise } from '../memoise.js';
import { readTime } from '../tables/cells/time.js';
import { flatten, isArray, isObject, isScalar } from '../tables/rows/nested-records.js';
import type { JsonRecord } from '../tables/table-kind.js';
import { columnsOf, NAMES, type QuoteColumns } from './columns.js';

type Fields = Record<string, unknown>;
type Column = keyof QuoteColumns;

/** What an enclosing object says of its quotes. Its own bid and ask are the underlying's, and are not passed down. */
const INHERITED: Column[] = ['symbol', 'underlying', 'expiry', 'time', 'date', 'quality'];

/** Every record has every column, so that one header serves them all. */
const EMPTY = Object.fromEntries(Object.values(NAMES).map(([name]) => [name, '']));

const CONTRACT_KEY = /\d{6}[CP]\d{8}$/;

/** Cboe's timestamp has no zone. It is UTC, unless that puts it before the underlying's last trade, in New York's time. */
function cboeContext({ timestamp, data }: Fields): Fields {
  if (typeof timestamp !== 'string' || !isObject(data) || !isArray(data.options)) return {};
  const [seen, traded] = [timestamp, data.last_trade_time].map((time) => readTime(String(time)));
  const isLocal = seen && traded && seen.time < zoneClock('America/New_York').toInstant(traded.time);
  const zone = isLocal ? ' America/New_York' : 'Z';
  return { [NAMES.time[0]]: seen?.kind === 'wall' ? timestamp + zone : timestamp, quality: 'delayed' };
}

/** Finds the quotes in parsed JSON: Cboe's, a provider's answer, the body of a post, or any list of records. */
export function jsonQuotes(document: unknown): Generator<JsonRecord> {
  const layoutOf = memoise(
    (names: string) =>
      Object.entries(columnsOf({ cells: names.split('\n') })) as [Column, number | undefined][],
    100,
  );
  function named(entries: [string, unknown][], only?: Column[]): Fields {
    const fields: Fields = {};
    for (const [column, at] of layoutOf(entries.map(([name]) => name.replaceAll('\n', ' ')).join('\n'))) {
      if (at !== undefined && (only?.includes(column) ?? true)) fields[NAMES[column][0]] = entries[at][1];
    }
    return fields;
  }
  const has = (fields: Fields, ...columns: Column[]): boolean =>
    columns.some((column) => NAMES[column][0] in fields);

  function* walk(value: unknown, context: Fields): Generator<JsonRecord> {
    if (isArray(value)) for (const item of value) yield* walk(item, context);
    if (!isObject(value)) return;
    const entries = Object.entries(value);
    const isEnvelope = entries.some(
      ([key, field]) => CONTRACT_KEY.test(key) || (isArray(field) && field.some(isObject)),
    );
    const own = isEnvelope
      ? {}
      : named(entries.every(([, field]) => isScalar(field)) ? entries : flatten(value));
    if (has(own, 'bid', 'ask', 'callBid', 'putBid')) {
      yield { ...EMPTY, ...context, ...own };
      return;
    }
    const shared = {
      ...context,
      ...named(
        entries.filter(([, field]) => isScalar(field)),
        INHERITED,
      ),
      ...cboeContext(value),
    };
    for (const [key, field] of entries) {
      const keyed = CONTRACT_KEY.test(key)
        ? { [NAMES.contract[0]]: key }
        : /^(call|put)s$/i.test(key) && { right: key };
      yield* walk(field, { ...shared, ...keyed });
    }
  }
  return walk(document, {});
}
