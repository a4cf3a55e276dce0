/** Vendors' own names for an underlying. */
const ALIASES = new Map([
  ['GSPC', 'SPX'],
  ['INX', 'SPX'],
  ['NSEI', 'NIFTY'],
  ['NIFTY50', 'NIFTY'],
  ['NSEBANK', 'BANKNIFTY'],
  ['NIFTYBANK', 'BANKNIFTY'],
  ['N225', 'NK225'],
  ['XBT', 'BTC'],
]);

const EXCHANGE = /^[A-Z]+:|\.(?:NS|BO|T|US|X)$/g;
const QUOTE_CURRENCY = /(?<=..)(?:USD[TC]?(?:PERPETUAL)?|PERPETUAL)$/;

/** A ticker without what vendors add to it: BRKB for BRK.B, SPX for ^SPX or I:SPX, and BTC for BTCUSDT. */
export function bareTicker(symbol: string): string {
  const bare = symbol
    .normalize('NFKC')
    .toUpperCase()
    .replace(EXCHANGE, '')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(QUOTE_CURRENCY, '');
  return ALIASES.get(bare) ?? bare;
}

/** Whether a text could be a stock's, an index's or a coin's symbol. A CUSIP, or a mistyped option's symbol, could not. */
export function isTicker(text: string): boolean {
  return (
    /^[$^]?[\p{L}\d][\p{L}\p{M}\d.:&_-]{0,19}(?:[ /][A-C])?$/iu.test(text) &&
    !/\d{6}[CP]|^\d{3}\w{5}\d$|\d-[CP]$/i.test(text)
  );
}
