const spelled = (symbol: string): string =>
  symbol
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\d]/gu, '');

/** Whatever the case, punctuation and Unicode form, and with or without a venue: NASDAQ:AAPL and aapl.us are AAPL. */
export function isSameSymbol(written: string, wanted: string): boolean {
  return [written, written.replace(/^\w+:|\.US$/i, '')].some((form) => spelled(form) === spelled(wanted));
}
