import { bareTicker } from './ticker.js';

/** The terms on which an exchange lists an option. */
export interface ListedTerms {
  readonly exercise: 'european' | 'american';
  /** Shares or index points in one contract, or 1 for crypto, whose quantities count coins. Undefined where the root does not tell. */
  readonly multiplier: number | undefined;
  /** Which of the expiry day's prices settle it. */
  readonly settlement: 'open' | 'close';
  /** What changes hands if it ends in the money. Undefined where the market's terms are not known. */
  readonly delivery?: 'shares' | 'cash';
  /** Where the model only approximates the terms: a sentence to show beside the price. */
  readonly approximation?: string;
  /** Why the model cannot price it at all. */
  readonly refusal?: string;
}

interface Row extends ListedTerms {
  /** Where it is not the root itself. */
  readonly underlying?: string;
  /** It is listed only for the monthly expiry. On another date, brokers mean its weekly by it, as SPXW by SPX. */
  readonly monthly?: true;
}

const AT_OPEN =
  "It settles on each member's opening price, which is not the index at any one time. The end of the day's first bar stands in for that.";
const ON_AVERAGE = 'It settles on the average of its last half hour. The closing price stands in for that.';
const ON_AUCTION =
  'It settles on the average of its last half hour or, since 2026-08-03, on an auction: stocks with options stop trading at 15:15 ' +
  'and close at 15:35. The last price by 15:30 stands in for that.';
const ON_FUTURE = 'It is priced off a VIX future, which bars of the index say little about.';

const STOCK: Row = { exercise: 'american', multiplier: 100, settlement: 'close', delivery: 'shares' };
const INDEX_PM: Row = { exercise: 'european', multiplier: 100, settlement: 'close', delivery: 'cash' };
const INDEX_AM: Row = { ...INDEX_PM, settlement: 'open', approximation: AT_OPEN };
const MONTHLY_AM: Row = { ...INDEX_AM, monthly: true };
// The exchange revises each lot, so no table would stay right.
const INDIAN_INDEX: Row = { ...INDEX_PM, multiplier: undefined, approximation: ON_AUCTION };
const UNKNOWN: Row = {
  exercise: 'european',
  multiplier: undefined,
  settlement: 'close',
  approximation: "This market's terms are not known. It is taken as European, and settled at the close.",
};

/** docs/markets.md has both tables. */
const BY_ROOT = new Map<string, Row>([
  ['SPX', MONTHLY_AM],
  ['NDX', MONTHLY_AM],
  ['RUT', MONTHLY_AM],
  ['DJX', MONTHLY_AM],
  ['SPEQX', MONTHLY_AM],
  ['MGTN', MONTHLY_AM],
  ['SPXO', { ...INDEX_AM, underlying: 'SPX' }],
  ['SPXW', { ...INDEX_PM, underlying: 'SPX' }],
  ['NDXP', { ...INDEX_PM, underlying: 'NDX' }],
  ['RUTW', { ...INDEX_PM, underlying: 'RUT' }],
  ['DJXW', { ...INDEX_PM, underlying: 'DJX' }],
  ['SPEQW', { ...INDEX_PM, underlying: 'SPEQX' }],
  ['MGTNW', { ...INDEX_PM, underlying: 'MGTN' }],
  ['XEO', { ...INDEX_PM, underlying: 'OEX' }],
  ['XSP', INDEX_PM],
  ['XND', INDEX_PM],
  ['NQX', INDEX_PM],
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
  ['jpx', { ...STOCK, exercise: 'european' }],
  ['nse', { ...INDIAN_INDEX, delivery: 'shares' }],
]);

function rowOf(root: string, market: string): Row {
  const ticker = bareTicker(root);
  if (market === 'nse' && /^(BANK|FIN|MIDCP)?NIFTY(NXT50)?$/.test(ticker)) return INDIAN_INDEX;
  // A coin or an Indian stock may share its ticker with an index elsewhere.
  const byRoot = market === 'crypto' || market === 'nse' ? undefined : BY_ROOT.get(ticker);
  return byRoot ?? BY_MARKET.get(market) ?? UNKNOWN;
}

/**
 * The terms of the options with a root, or on a ticker, in a market such as `nyse`. They come from a table and not
 * from the exchange, so a root that the table lacks is taken for a stock's.
 */
export function listedTerms(root: string, market: string): ListedTerms {
  const { exercise, multiplier, settlement, delivery, approximation, refusal } = rowOf(root, market);
  return { exercise, multiplier, settlement, delivery, approximation, refusal };
}

export function isMonthlyRoot(root: string, market: string): boolean {
  return rowOf(root, market).monthly ?? false;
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
  const underlying = underlyingOf(ticker);
  const closing = [...BY_ROOT].find(([, row]) => row.underlying === underlying && row.settlement === 'close');
  return closing?.[0] ?? ticker;
}
