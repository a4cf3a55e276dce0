import type { Chain, Quote } from '@bellwether/protocol';

const QUOTE_FIELDS = [
  'expiry',
  'strike',
  'right',
  'bid',
  'price',
  'ask',
  'impliedVol',
  'delta',
  'gamma',
  'theta',
  'vega',
  'standardError',
  'hedgeRisk',
] as const;

/** A spreadsheet runs text that starts like a formula, even in quotes, unless an apostrophe comes first. */
function cell(value: string | number | null): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row a contract, at full precision. Each row carries its time and status, as it may be pasted alone. */
export function chainCsv({ symbol, time, status, spot }: Chain, quotes: readonly Quote[]): string {
  const header = ['symbol', 'time', 'status', 'spot', ...QUOTE_FIELDS, 'blackScholesPrice'];
  const rows = quotes.map((quote) => [
    ...[symbol, time, status, spot],
    ...QUOTE_FIELDS.map((field) => quote[field]),
    quote.blackScholes.price,
  ]);
  return [header, ...rows].map((row) => `${row.map(cell).join(',')}\n`).join('');
}
