import { mean, variance } from '@bellwether/core-math';

/** value = centre + spread × standardised value. */
export interface Scaling {
  readonly centre: number;
  readonly spread: number;
}

/** A spread under this share of the mean is rounding, and must not be blown up into data. */
const ROUNDING = 1e-12;

export function scalingOf(values: ArrayLike<number>): Scaling {
  const centre = mean(values);
  const spread = Math.sqrt(variance(values));
  return { centre, spread: spread > ROUNDING * Math.abs(centre) ? spread : 0 };
}

export function standardise({ centre, spread }: Scaling, value: number): number {
  return spread > 0 ? (value - centre) / spread : 0;
}
