/** Arithmetic on one number a path. These are loops because `Float64Array.map` takes several times as long. */

export function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let path = 0; path < a.length; path++) product[path] = a[path] * b[path];
  return product;
}

/** `scale` × a + `otherScale` × b */
export function mix(scale: number, a: Float64Array, otherScale = 0, b = a): Float64Array {
  const sum = new Float64Array(a.length);
  for (let path = 0; path < a.length; path++) sum[path] = scale * a[path] + otherScale * b[path];
  return sum;
}
