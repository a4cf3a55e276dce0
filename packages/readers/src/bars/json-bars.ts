import { readTime } from '../tables/cells/time.js';
import { flatten, isArray, isObject, isScalar } from '../tables/rows/nested-records.js';
import type { JsonRecord } from '../tables/table-kind.js';
import { isPrice, looksLikeTicker, meaningOf } from './columns/names.js';

type Fields = Record<string, unknown>;

/** One bar's values, by name or by position, and what the enclosing objects say of it. */
interface BarRecord {
  readonly values: Fields | unknown[];
  readonly context: Context;
}

interface Context {
  readonly symbol?: string;
  readonly timezone?: string;
  /** The key of a record in an object that is keyed by time. */
  readonly time?: string;
}

const hasRole = (key: string): boolean => meaningOf(key).role !== undefined;
const namesPrices = (keys: string[]): boolean =>
  keys.filter((key) => isPrice(meaningOf(key).role)).length >= 3;

/** An array of scalars, or the same keyed by row, as pandas writes a column. */
function isColumn(value: unknown): value is Fields | unknown[] {
  if (isArray(value)) return value.every(isScalar);
  return isObject(value) && Object.entries(value).every(([key, cell]) => /^\d/.test(key) && isScalar(cell));
}

function columnsIn(fields: Fields): [string, Fields | unknown[]][] {
  return Object.entries(fields).flatMap(([key, value]): [string, Fields | unknown[]][] => {
    if (isColumn(value)) return [[key, value]];
    const inner = isArray(value) && value.length === 1 ? value[0] : value;
    return isObject(inner) ? columnsIn(inner) : [];
  });
}

/** A symbol or zone named beside the bars, or in an object of metadata beside them. */
function widen(context: Context, fields: Fields): Context {
  const metadata = Object.entries(fields).filter(([key]) => /^(meta|info|header)/i.test(key));
  const facts = [fields, ...metadata.map(([, value]) => value).filter(isObject)].flatMap(
    Object.entries<unknown>,
  );
  const fact = (role: string): string | undefined => {
    const found = facts.find(([key, value]) => {
      const meaning = meaningOf(key);
      return typeof value === 'string' && meaning.role === role && !meaning.isVague;
    });
    return found?.[1] as string | undefined;
  };
  return { ...context, symbol: fact('symbol') ?? context.symbol, timezone: fact('zone') ?? context.timezone };
}

function* byColumn(columns: [string, Fields | unknown[]][], context: Context): Generator<BarRecord> {
  const [, first] = columns.find(([name]) => isPrice(meaningOf(name).role)) ?? columns[0];
  for (const key of Object.keys(first)) {
    const values = Object.fromEntries(columns.map(([name, cells]) => [name, (cells as Fields)[key]]));
    yield { values, context: readTime(key) ? { ...context, time: key } : context };
  }
}

/** `{columns: [...], data: [[...]]}`, perhaps with an index beside them. */
function asSplitTable(fields: Fields, context: Context): BarRecord[] | undefined {
  const { data, index } = fields;
  const names = fields.columns ?? fields.column_names ?? fields.fields;
  if (!isArray(names) || !isArray(data) || !data.every(isArray)) return undefined;
  return data.map((cells, row) => {
    const values = Object.fromEntries(names.map((name, column) => [String(name), cells[column]]));
    return { values: isArray(index) ? { index: index[row], ...values } : values, context };
  });
}

/** `{t: [...], o: [...]}`, with some of the columns perhaps nested deeper. */
function asColumns(fields: Fields, context: Context): Iterable<BarRecord> | undefined {
  const hasColumn = Object.entries(fields).some(([key, value]) => hasRole(key) && isColumn(value));
  const columns = hasColumn ? columnsIn(fields) : [];
  return namesPrices(columns.map(([name]) => name)) ? byColumn(columns, context) : undefined;
}

/** One record, with its prices or its time a level down. An envelope may have a time too, but holds a list. */
function asNestedRecord(fields: Fields, context: Context): BarRecord[] | undefined {
  const entries = Object.entries(fields);
  const isOwnField = ([key, value]: [string, unknown]): boolean =>
    isScalar(value) && ['time', 'open'].includes(meaningOf(key).role ?? '');
  const holdsList = entries.some(([, value]) => isArray(value) && !value.every(isScalar));
  const flat = entries.some(isOwnField) && !holdsList ? flatten(fields) : [];
  return namesPrices(flat.map(([name]) => name))
    ? [{ values: Object.fromEntries(flat), context }]
    : undefined;
}

function* inEntries(fields: Fields, context: Context): Generator<BarRecord> {
  for (const [key, value] of Object.entries(fields)) {
    if (readTime(key)) yield* recordsIn(value, { ...context, time: key });
    else if (!(isArray(value) && value.every(isScalar))) {
      yield* recordsIn(value, looksLikeTicker(key) ? { ...context, symbol: key } : context);
    }
  }
}

function inObject(fields: Fields, outer: Context): Iterable<BarRecord> {
  const keys = Object.keys(fields);
  if (keys.every((key) => isScalar(fields[key])))
    return namesPrices(keys) ? [{ values: fields, context: outer }] : [];
  const context = widen(outer, fields);
  return (
    asSplitTable(fields, context) ??
    asColumns(fields, context) ??
    asNestedRecord(fields, outer) ??
    inEntries(fields, context)
  );
}

function* recordsIn(value: unknown, context: Context = {}): Generator<BarRecord> {
  if (isObject(value)) yield* inObject(value, context);
  else if (!isArray(value)) return;
  else if (!value.every(isScalar)) for (const item of value) yield* recordsIn(item, context);
  else if (value.length >= 5) yield { values: value, context };
}

function withContext({ values, context: { time, symbol, timezone } }: BarRecord): JsonRecord {
  if (!time && !symbol && !timezone) return values;
  if (isArray(values)) return [time, ...values, symbol].filter((cell) => cell !== undefined);
  return {
    ...(time && { index: time }),
    ...(symbol && { symbol }),
    ...(timezone && { timezone }),
    ...values,
  };
}

/** Finds the bars in parsed JSON, wherever they are nested: as objects, as arrays, keyed by time, or in columns. */
export function* jsonBars(value: unknown): Generator<JsonRecord> {
  for (const record of recordsIn(value)) yield withContext(record);
}
