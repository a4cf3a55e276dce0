import { readTime } from '../cells/time.js';
import { isPrice, looksLikeTicker, meaningOf } from '../columns/names.js';

type Fields = Record<string, unknown>;

/** One bar's values, by name or by position, and what the enclosing objects say of it. */
export interface JsonRecord {
  readonly values: Fields | unknown[];
  readonly context: Context;
}

interface Context {
  readonly symbol?: string;
  readonly timezone?: string;
  /** The key of a record in an object that is keyed by time. */
  readonly time?: string;
}

const isArray = (value: unknown): value is unknown[] => Array.isArray(value);
const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const isObject = (value: unknown): value is Fields => !isScalar(value) && !isArray(value);
const hasRole = (key: string): boolean => meaningOf(key).role !== undefined;
const namesPrices = (keys: string[]): boolean =>
  keys.filter((key) => isPrice(meaningOf(key).role)).length >= 3;

/** An array of scalars, or the same keyed by row, as pandas writes a column. */
function isColumn(value: unknown): value is Fields | unknown[] {
  if (isArray(value)) return value.every(isScalar);
  return isObject(value) && Object.entries(value).every(([key, cell]) => /^\d/.test(key) && isScalar(cell));
}

/** The scalars of a record and of the objects in it: `{mid: {o}}` gives "mid o". */
function flatten(fields: Fields, prefix = ''): [string, unknown][] {
  return Object.entries(fields).flatMap(([key, value]): [string, unknown][] => {
    if (isObject(value)) return flatten(value, `${prefix}${key} `);
    return isArray(value) ? [] : [[prefix + key, value]];
  });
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

function* byColumn(columns: [string, Fields | unknown[]][], context: Context): Generator<JsonRecord, void> {
  const [, first] = columns.find(([name]) => isPrice(meaningOf(name).role)) ?? columns[0];
  for (const key of Object.keys(first)) {
    const values = Object.fromEntries(columns.map(([name, cells]) => [name, (cells as Fields)[key]]));
    yield { values, context: readTime(key) ? { ...context, time: key } : context };
  }
}

function* inObject(fields: Fields, outer: Context): Generator<JsonRecord, void> {
  const keys = Object.keys(fields);
  if (keys.every((key) => isScalar(fields[key]))) {
    if (namesPrices(keys)) yield { values: fields, context: outer };
    return;
  }
  const context = widen(outer, fields);

  const names = fields.columns ?? fields.column_names ?? fields.fields;
  const { data, index } = fields;
  if (isArray(names) && isArray(data) && data.every(isArray)) {
    for (const [row, cells] of data.entries()) {
      const values = Object.fromEntries(names.map((name, column) => [String(name), cells[column]]));
      yield { values: isArray(index) ? { index: index[row], ...values } : values, context };
    }
    return;
  }

  const columns = keys.some((key) => hasRole(key) && isColumn(fields[key])) ? columnsIn(fields) : [];
  if (namesPrices(columns.map(([name]) => name))) return yield* byColumn(columns, context);

  // A record with its prices or its time one level down. An envelope may have a time too, but holds a list.
  const isTimed = keys.some(
    (key) => /^(time|open)$/.test(meaningOf(key).role ?? '') && isScalar(fields[key]),
  );
  const holdsList = Object.values(fields).some((value) => isArray(value) && !value.every(isScalar));
  const flat = isTimed && !holdsList ? flatten(fields) : [];
  if (namesPrices(flat.map(([name]) => name)))
    return yield { values: Object.fromEntries(flat), context: outer };

  for (const [key, value] of Object.entries(fields)) {
    if (readTime(key)) yield* recordsIn(value, { ...context, time: key });
    else if (isArray(value) && value.every(isScalar)) continue;
    else yield* recordsIn(value, looksLikeTicker(key) ? { ...context, symbol: key } : context);
  }
}

/** Finds the bars in parsed JSON, wherever they are nested: as objects, as arrays, keyed by time, or in columns. */
export function* recordsIn(value: unknown, context: Context = {}): Generator<JsonRecord, void> {
  if (isObject(value)) yield* inObject(value, context);
  else if (!isArray(value)) return;
  else if (!value.every(isScalar)) for (const item of value) yield* recordsIn(item, context);
  else if (value.length >= 5) yield { values: value, context };
}
