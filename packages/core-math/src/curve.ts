/** A value against rising strikes, straight between them. */
export interface Curve {
  readonly strikes: readonly number[];
  readonly values: readonly number[];
}

/** The greatest convex curve that lies nowhere above the one given. */
export function lowerHull(curve: Curve): Curve {
  const strikes: number[] = [];
  const values: number[] = [];
  for (let node = 0; node < curve.strikes.length; node++) {
    const strike = curve.strikes[node];
    const value = curve.values[node];
    for (let last = values.length - 1; last > 0; last--) {
      const slopeBefore = (values[last] - values[last - 1]) / (strikes[last] - strikes[last - 1]);
      if (slopeBefore < (value - values[last]) / (strike - strikes[last])) break;
      strikes.pop();
      values.pop();
    }
    strikes.push(strike);
    values.push(value);
  }
  return { strikes, values };
}

/** Undefined beyond the curve's ends. */
export function interpolate({ strikes, values }: Curve, strike: number): number | undefined {
  let left = 0;
  let right = strikes.length - 1;
  if (!(strike >= strikes[left] && strike < strikes[right])) return undefined;
  while (right - left > 1) {
    const middle = (left + right) >> 1;
    if (strike < strikes[middle]) right = middle;
    else left = middle;
  }
  const share = (strike - strikes[left]) / (strikes[right] - strikes[left]);
  return values[left] + share * (values[right] - values[left]);
}
