export type Fields = Record<string, unknown>;

export const isArray = (value: unknown): value is unknown[] => Array.isArray(value);
export const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
export const isObject = (value: unknown): value is Fields => !isScalar(value) && !isArray(value);

/** The scalars of a record and of the objects in it: `{mid: {o}}` gives "mid o". */
export function flatten(fields: Fields, prefix = ''): [string, unknown][] {
  return Object.entries(fields).flatMap(([key, value]): [string, unknown][] => {
    if (isObject(value)) return flatten(value, `${prefix}${key} `);
    return isArray(value) ? [] : [[prefix + key, value]];
  });
}

/** The objects at the end of a path of keys. Any step may hold a list. */
export function objectsAt(value: unknown, ...path: string[]): Fields[] {
  if (isArray(value)) return value.flatMap((item) => objectsAt(item, ...path));
  if (!isObject(value)) return [];
  return path.length === 0 ? [value] : objectsAt(value[path[0]], ...path.slice(1));
}

/** A scalar as text, and anything else as none. */
export const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';

const scalarsOf = (fields: Fields): Fields =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([name, field]) => (isScalar(field) ? [[name, textOf(field)]] : [])),
  );

/** The column in which a record is given the key that it stands under, as a heading is to a table. */
export const LIST_NAME = 'listname';

/** The parts of a record that say what it is of. */
const SUBJECTS = ['instrument', 'contract', 'product', 'Product', 'security', 'option'];

/** The objects in parsed JSON, at any depth, whose own names pass `isRecord`. Each inherits the scalars around it. */
export function* nestedRecords(
  value: unknown,
  isRecord: (names: string[]) => boolean,
  inherited: Fields = {},
): Generator<Fields> {
  if (isArray(value)) for (const item of value) yield* nestedRecords(item, isRecord, inherited);
  if (!isObject(value)) return;
  const subject = SUBJECTS.map((key) => value[key]).find(isObject) ?? {};
  const own = { ...scalarsOf(subject), ...scalarsOf(value) };
  const fields = { ...inherited, ...own };
  if (isRecord(Object.keys(own)) && !isArray(value.legs)) yield fields;
  else
    for (const [key, field] of Object.entries(value))
      yield* nestedRecords(field, isRecord, {
        ...fields,
        [LIST_NAME]: `${textOf(inherited[LIST_NAME])} ${key}`,
      });
}
