const MINUS = '−';
const NONE = '–';

type Maybe = number | null | undefined;

/** Two decimals, or enough for four significant digits of a spot below 10. */
export function priceDecimals(spot: number): number {
  return Math.min(12, Math.max(2, 3 - Math.floor(Math.log10(spot))));
}

/** At bitcoin's size a premium's cents are noise, and the chain has no room for them. */
export function premiumDecimals(spot: number): number {
  return spot < 30_000 ? priceDecimals(spot) : 0;
}

/** With a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: Maybe, decimals: number): string {
  if (value === null || value === undefined) return NONE;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? MINUS + digits : digits;
}

export function signed(value: Maybe, decimals: number): string {
  return withSign(fixed(value, decimals));
}

/** Three significant digits, however small: bitcoin's gamma is a few millionths. */
export function significant(value: Maybe): string {
  const size = Math.abs(value ?? 0);
  return size < 1e-10 ? fixed(value, 0) : amount(value, Math.max(0, 2 - Math.floor(Math.log10(size))));
}

export function percent(value: Maybe): string {
  return value === null || value === undefined ? NONE : `${fixed(100 * value, value < 10 ? 1 : 0)}%`;
}

const thousands = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ',');

const compactFormat = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export function compact(value: number): string {
  return compactFormat.format(value).replace('-', MINUS);
}

/** A sum of money, or of shares, with all its decimals. */
export function amount(value: Maybe, decimals = 2): string {
  return fixed(value, decimals).replace(/\d+/, thousands);
}

/** A book's sums are in whole money, unless they are too small to show so. */
export function money(value: Maybe): string {
  return amount(value, value && Math.abs(value) < 10 ? 2 : 0);
}

/** Adds a plus sign to a formatted number that is above zero. */
export function withSign(text: string): string {
  return /^[\d,.]*[1-9]/.test(text) ? `+${text}` : text;
}

/** Such as "1 row" or "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${grouped(count, 8)} ${noun}${count === 1 ? '' : 's'}`;
}

/** As `amount`, without zeros at the end. */
export function grouped(value: number, decimals: number): string {
  return amount(value, decimals).replace(/\.0+$|(\.\d*[1-9])0+$/, '$1');
}

/** The value of a `class` attribute: each name given, and each key whose value is true. */
export function classes(...parts: (string | undefined | Record<string, unknown>)[]): string {
  return parts
    .flatMap((part) =>
      typeof part === 'object' ? Object.keys(part).filter((name) => part[name]) : (part ?? []),
    )
    .join(' ');
}
