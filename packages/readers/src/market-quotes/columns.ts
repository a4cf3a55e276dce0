import { type Columns, columnsNamed, isNamedIn, plainName, words } from '../tables/column-names.js';
import type { Row } from '../tables/rows/row.js';

const sideNames = (side: string): string[] =>
  words('#priceusd # #price best# best#price #px px# lastquote# #eod close#').map((name) =>
    name.replace('#', side),
  );
const wideNames = (right: string, side: string): string[] =>
  [right[0], right, `${right}s`]
    .flatMap((prefix) => ['', 'price', 'px'].map((suffix) => prefix + side + suffix))
    .concat(side + right);

export const NAMES = {
  contract: words(
    'contractsymbol optionsymbol option contract instrumentname instrument occ osi occsymbol contractname contractid detailsticker',
  ),
  /** An underlying's, or a contract's. */
  symbol: words('symbol ticker sym'),
  root: words('root optionroot rootsymbol tradingclass'),
  underlying: words('underlyingsymbol underlyingticker underlying actsymbol'),
  expiry: words(
    'expiry expiration expirationdate optionexpiration expiredate expirdate expirydate expdate exdate exp maturity expires',
  ),
  strike: words('strike strikeprice'),
  right: words('right optiontype callput putcall cp cpflag contracttype type'),
  bid: [...sideNames('bid'), 'bp', 'latestquotebp'],
  ask: [...sideNames('ask'), 'offer', 'bestoffer', 'ap', 'latestquoteap'],
  callBid: wideNames('call', 'bid'),
  callAsk: wideNames('call', 'ask'),
  putBid: wideNames('put', 'bid'),
  putAsk: wideNames('put', 'ask'),
  callContract: ['calls', 'copra'],
  putContract: ['puts', 'popra'],
  time: words(
    'quoteunixtime quotedatetime quotereadtime quotetime time timestamp datetime creationtimestamp ts',
  ),
  date: words('quotedate date datadate tradedate'),
  /** When each quote last changed, as against when all were seen. */
  updated: words('updated updatedat lastupdated lastquotelastupdated latestquotet'),
  /** Deribit's name for the forward of the contract's expiry. */
  forward: ['underlyingprice'],
  multiplier: words('multiplier contractsize sharespercontract detailssharespercontract'),
  quality: ['quality'],
  /** What a dialect found in a title or a file's name. A row's own cell, or the user, overrides each. */
  fileTime: ['filetime'],
  fileExpiry: ['fileexpiry'],
  fileMarket: ['filemarket'],
};

export type QuoteColumns = Columns<keyof typeof NAMES>;

/** As scripts name the time of a download, perhaps with its zone: downloaded_at_et. */
const SEEN_AT =
  /^((downloaded|fetched|retrieved|quoted|saved|scraped)(at|time|on)|snapshot(time|at|date|ts)|asof|time(stamp)?(utc|et)$)/;

const isListed = isNamedIn(NAMES);

export function isQuoteColumn(name: string): boolean {
  return isListed(name) || SEEN_AT.test(plainName(name));
}

export function columnsOf({ cells }: Pick<Row, 'cells'>): QuoteColumns {
  const columns = columnsNamed({ cells }, NAMES);
  const seenAt = cells.findIndex((cell) => SEEN_AT.test(plainName(cell)));
  if (seenAt >= 0) columns.time ??= seenAt;
  // Many repeat their names, with the calls on one side of the middle and the puts on the other.
  const { bid, strike, callContract = 0, putContract = 0 } = columns;
  const middle = strike ?? Math.max(callContract, putContract) - 1;
  const after = columnsNamed({ cells: cells.map((cell, at) => (at > middle ? cell : '')) }, NAMES);
  const isRepeated = (name: keyof QuoteColumns): boolean =>
    after[name] !== undefined && after[name] !== columns[name];
  if (bid === undefined || !isRepeated('bid') || (columns.right !== undefined && !isRepeated('right')))
    return columns;
  const [calls, puts] = callContract > middle ? [after, columns] : [columns, after];
  const name = (['contract', 'symbol'] as const).find(isRepeated);
  return {
    ...columns,
    ...(name && { [name]: undefined, callContract: calls[name], putContract: puts[name] }),
    right: undefined,
    bid: undefined,
    ask: undefined,
    callBid: calls.bid,
    callAsk: calls.ask,
    putBid: puts.bid,
    putAsk: puts.ask,
  };
}

/** The columns that a row names, if they are enough for a table of quotes. */
export function headerOf(row: Pick<Row, 'cells'>): QuoteColumns | undefined {
  if (row.cells.filter(isQuoteColumn).length < 3) return undefined;
  const columns = columnsOf(row);
  const has = (...names: (keyof QuoteColumns)[]): boolean =>
    names.every((name) => columns[name] !== undefined);
  const isLong = has('bid', 'ask') && (has('contract') || has('symbol') || has('strike'));
  const isWide = has('callBid', 'callAsk', 'putBid', 'putAsk') && (has('strike') || has('callContract'));
  return isLong || isWide ? columns : undefined;
}
