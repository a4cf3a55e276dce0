const MINUS = '−';
const NONE = '–';

/** Two decimals, or enough for four significant digits of a spot below 10. */
export function priceDecimals(spot: number): number {
  return Math.min(12, Math.max(2, 3 - Math.floor(Math.log10(spot))));
}

/** With a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: number | null, decimals: number): string {
  if (value === null) return NONE;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? MINUS + digits : digits;
}

export function signed(value: number, decimals: number): string {
  const text = fixed(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

export function percent(value: number | null): string {
  return value === null ? NONE : `${fixed(100 * value, value < 10 ? 1 : 0)}%`;
}

const compactFormat = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export function compact(value: number): string {
  return compactFormat.format(value).replace('-', MINUS);
}

export function grouped(value: number, decimals: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: decimals });
}
