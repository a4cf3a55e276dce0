const CURRENCIES = new Map([
  ['nyse', 'USD'],
  ['jpx', 'JPY'],
  ['nse', 'INR'],
]);

/** The currency that a market's prices are in, where that is known. */
export const currencyOf = (market: string): string | undefined => CURRENCIES.get(market);

/** The currency that a cell names by its code. */
export const currencyIn = (text: string): string | undefined =>
  /^[A-Z]{3}$/i.test(text) ? text.toUpperCase() : undefined;
