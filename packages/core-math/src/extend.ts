/**
 * `{ ...base, ...more }`, for objects that are made or read often. In Node 20 a spread that adds a field gives every
 * result a hidden class of its own, which is slow to make and throws away the compiled code that reads it.
 */
export function extend<Base extends object, More extends object>(
  base: Base,
  more: More,
): Omit<Base, keyof More> & More {
  return Object.assign({}, base, more);
}
