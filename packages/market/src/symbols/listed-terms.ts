import { bareTicker } from './ticker.js';

/** The terms on which an exchange lists an option. */
export interface ListedTerms {
  readonly exercise: 'european' | 'american';
  /** Shares, index points or coins in one contract. Undefined where the root does not tell. */
  readonly multiplier: number | undefined;
  /** Which of the expiry day's prices settle it. */
  readonly settlement: 'open' | 'close';
  /** Where the model only approximates the terms: a sentence to show beside the price. */
  readonly approximation?: string;
  /** Why the model cannot price it at all. */
  readonly refusal?: string;
}

interface Row extends ListedTerms {
  /** Where it is not the root itself. */
  readonly underlying?: string;
}

const AT_OPEN =
  "It settles on each member's opening price, which is not the index at any one time. The end of the day's first bar stands in for that.";
const ON_AVERAGE = 'It settles on the average of its last half hour. The closing price stands in for that.';
const ON_FUTURE = 'It is priced off a VIX future, which bars of the index say little about.';

const STOCK: Row = { exercise: 'american', multiplier: 100, settlement: 'close' };
const INDEX_PM: Row = { exercise: 'european', multiplier: 100, settlement: 'close' };
const INDEX_AM: Row = { ...INDEX_PM, settlement: 'open', approximation: AT_OPEN };
const UNKNOWN: Row = {
  ...INDEX_PM,
  multiplier: undefined,
  approximation: "This market's terms are not known. It is taken as European, and settled at the close.",
};

/** docs/markets.md has both tables. */
const BY_ROOT = new Map<string, Row>([
  ['SPX', INDEX_AM],
  ['NDX', INDEX_AM],
  ['RUT', INDEX_AM],
  ['DJX', INDEX_AM],
  ['SPXW', { ...INDEX_PM, underlying: 'SPX' }],
  ['NDXP', { ...INDEX_PM, underlying: 'NDX' }],
  ['RUTW', { ...INDEX_PM, underlying: 'RUT' }],
  ['XEO', { ...INDEX_PM, underlying: 'OEX' }],
  ['XSP', INDEX_PM],
  ['XND', INDEX_PM],
  ['MRUT', INDEX_PM],
  ['OEX', { ...INDEX_PM, exercise: 'american' }],
  ['VIX', { ...INDEX_AM, refusal: ON_FUTURE }],
  ['VIXW', { ...INDEX_AM, refusal: ON_FUTURE, underlying: 'VIX' }],
  ['NK225', { ...INDEX_AM, multiplier: 1000 }],
  ['TOPIX', { ...INDEX_AM, multiplier: 10_000 }],
]);

const BY_MARKET = new Map<string, Row>([
  ['nyse', STOCK],
  ['crypto', { ...INDEX_PM, multiplier: 1, approximation: ON_AVERAGE }],
  ['jpx', INDEX_PM],
  // The exchange revises each stock's lot, so no table would stay right.
  ['nse', { ...INDEX_PM, multiplier: undefined, approximation: ON_AVERAGE }],
]);

/**
 * The terms of the options with a root, or on a ticker, in a market such as `nyse`. They come from a table and not
 * from the exchange, so a root that the table lacks is taken for a stock's.
 */
export function listedTerms(root: string, market: string): ListedTerms {
  // A coin or an Indian stock may share its ticker with an index elsewhere.
  const byRoot = market === 'crypto' || market === 'nse' ? undefined : BY_ROOT.get(bareTicker(root));
  const { exercise, multiplier, settlement, approximation, refusal } =
    byRoot ?? BY_MARKET.get(market) ?? UNKNOWN;
  return { exercise, multiplier, settlement, approximation, refusal };
}

/** The bare ticker of what a root's options are on: SPX for SPXW. */
export function underlyingOf(root: string): string {
  const ticker = bareTicker(root);
  return BY_ROOT.get(ticker)?.underlying ?? ticker;
}

/** The root of a symbol's options that settle at the close: SPXW for ^SPX, and BTC for BTCUSDT. */
export function closingRootOf(symbol: string, market: string): string {
  const ticker = bareTicker(symbol);
  if (listedTerms(ticker, market).settlement === 'close') return ticker;
  return [...BY_ROOT].find(([, row]) => row.underlying === ticker)?.[0] ?? ticker;
}
