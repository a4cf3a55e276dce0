interface Look {
  /** Its name in the legend. A series with none is left out of it. */
  readonly label?: string;
  /** Default: blue, orange, green, purple and red in turn. */
  readonly colour?: 'blue' | 'orange' | 'green' | 'purple' | 'red' | 'black' | 'grey';
  /** From 0 to 1. */
  readonly opacity?: number;
}

/** Each series has its own `x`, in any order. Values that are not finite are left out. */
export type Series = Look & { readonly x: ArrayLike<number> } & (
    | { readonly kind: 'line' | 'points' | 'bars'; readonly y: ArrayLike<number> }
    | { readonly kind: 'band'; readonly low: ArrayLike<number>; readonly high: ArrayLike<number> }
  );

/** One chart. Later series are drawn over earlier ones, and several of bars stand side by side. */
export interface Figure {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** Whether `x` is epoch milliseconds, to be shown as UTC dates. */
  readonly xIsTime?: boolean;
  /** Named ticks in place of numbers, for categories. */
  readonly xTicks?: readonly { readonly at: number; readonly label: string }[];
  readonly series: readonly Series[];
}
