type Fields = Record<string, unknown>;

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

/** The objects in parsed JSON, at any depth, whose own names pass `isRecord`. Each inherits the scalars around it. */
export function* nestedRecords(
  value: unknown,
  isRecord: (names: string[]) => boolean,
  inherited: Fields = {},
): Generator<Fields> {
  if (isArray(value)) for (const item of value) yield* nestedRecords(item, isRecord, inherited);
  if (!isObject(value)) return;
  const scalars = Object.entries(value).filter(([, field]) => isScalar(field));
  const fields = { ...inherited, ...Object.fromEntries(scalars) };
  if (isRecord(scalars.map(([name]) => name))) yield fields;
  else for (const field of Object.values(value)) yield* nestedRecords(field, isRecord, fields);
}
