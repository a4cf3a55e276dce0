import { InputError } from '@bellwether/core-math';
import {
  type LeftOutPosition,
  type OptionSymbol,
  type Position,
  coinQuantityWarning,
  excerpt,
  formatOptionSymbol,
  isTicker,
  listedTerms,
  optionNamed,
  printable,
} from '@bellwether/market';
import type { Conventions } from '../tables/conventions.js';
import { currencyIn } from '../tables/currency.js';
import type { Report } from '../tables/report.js';
import { type Layout, columnName } from './columns.js';
import { entryPriceOf, readAmount } from './figures.js';
import { HEADINGS } from './headings.js';
import { optionOf } from './instrument.js';
import type { PositionRow } from './position-rows.js';
import type { Side } from './sides.js';

/** A row, and what it was read as. */
export interface Holding {
  readonly row: PositionRow;
  readonly layout: Layout;
  readonly position: Position | LeftOutPosition;
}

/** What holds for a whole file. */
export interface Setting extends Required<Conventions> {
  readonly market: string | undefined;
  /** The currency that is priced, if that is known. */
  readonly currency: string | undefined;
}

const MAX_QUANTITY = 1e12;

/** Kinds of security, as brokers name them, whose symbols could pass for a stock's or an option's. */
const UNPRICED =
  /future|^(fut|fs?fop|fop|war|bill|bag|cmdty)$|mutual|^funds?$|money.market|bond|fixed.income|treasur|forex|warrant|cfd/i;
const DERIVATIVE = /option|^optn?$|spread|vertical|condor|butterfly|straddle|strangle|combo/i;
const COIN_FUTURE = /^[A-Z]+(-PERPETUAL|-USD-SWAP|USD_PERP)$|^[A-Z_]+-\d\d?[A-Z]{3}\d\d$/i;

function quantityOf(row: PositionRow, layout: Layout, side: Side | undefined, { decimal }: Setting): number {
  const read = (text: string): number => {
    const count = text === '' ? 0 : readAmount(text, decimal);
    if (Math.abs(count) <= MAX_QUANTITY) return count;
    throw new InputError(`The quantity is ${excerpt(text)}, not a number of contracts or shares.`);
  };
  const { shares = 0, short = 0 } = layout.columns ?? {};
  if (!row.quantity && !row.shares) return read(row.long) - Math.abs(read(row.short));
  if (read(row.quantity) !== 0 && read(row.shares) !== 0) {
    throw new InputError(
      `It has a count of contracts, and one in ${columnName(layout, shares)} too. Give each its own row.`,
    );
  }
  const quantity = read(row.quantity) || read(row.shares);
  const isFlagged =
    /^(true|yes|y|x)$/i.test(row.short) || readAmount(row.short, decimal) === Math.abs(quantity);
  if (!isFlagged && quantity > 0 && !row.long && !/^(false|no|n|[0.]*)$/i.test(row.short)) {
    throw new InputError(
      `It may be short, since ${columnName(layout, short)} says ${excerpt(row.short)}. Give the quantity its sign, and remove that column.`,
    );
  }
  return side === 'short' || (isFlagged && !row.long) ? 0 - Math.abs(quantity) : quantity;
}

/** Why a row is not priced, whatever its symbol says. */
function reasonAgainst(row: PositionRow, { currency }: Setting): string | undefined {
  if (row.leftOut) return printable(row.leftOut.replace(/^'/, '').slice(0, 300));
  const kind =
    [row.kind, row.type].find((text) => UNPRICED.test(text)) ??
    (HEADINGS.unpriced.exec(row.heading) ?? /^cash.*/i.exec(row.kind))?.[0];
  if (kind) return `Only stocks and their options are priced, and its type is ${excerpt(kind)}.`;
  if (row.symbol.endsWith('**')) return 'It is a money-market fund.';
  if (COIN_FUTURE.test(row.symbol))
    return 'It is a future, which may be sized in dollars. Give it as a quantity of its coin.';
  const isCounted =
    row.quantity || row.shares || (row.long && row.short) || /[1-9]/.test(row.long + row.short);
  if (!isCounted) return 'It has no quantity.';
  if (/[$€£]/.test(row.quantity)) return 'Its quantity is a sum of money.';
  const own = currencyIn(row.currency);
  const isForeign = own && currency && own !== currency && !/-[CP]$/i.test(row.symbol);
  return isForeign ? `It is in ${own}, and the market's prices are in ${currency}.` : undefined;
}

/** An option's position, or why it is left out. A coin's options are counted in coins. */
function optionPosition(
  option: OptionSymbol,
  row: PositionRow,
  quantity: number,
  setting: Setting,
  report: Report,
): Position | string {
  const market = setting.market ?? (/-[CP]$/i.test(row.contract || row.symbol) ? 'crypto' : 'nyse');
  const listed = listedTerms(option.root, market).multiplier;
  const given = row.multiplier === '' ? undefined : readAmount(row.multiplier, setting.decimal);
  const coins = market === 'crypto' && given !== undefined && given > 0 && given < 1e6 ? given : undefined;
  if (given !== undefined && listed !== undefined && given !== listed && !coins) {
    return `One contract delivers ${excerpt(row.multiplier)}, not the usual ${listed}.`;
  }
  const symbol = formatOptionSymbol(option, market);
  if (!optionNamed(symbol)) return 'No listed option has these terms.';
  const diagnostic = coins ? undefined : coinQuantityWarning(option.root, market);
  if (diagnostic) report.add({ diagnostic });
  return {
    symbol,
    quantity: quantity * (coins ?? 1),
    ...entryPriceOf(row, quantity, given ?? listed, setting.decimal),
  };
}

/** A row as a position with its symbol in one spelling, or with the reason why it cannot be priced. */
export function parsePosition(
  row: PositionRow,
  layout: Layout,
  side: Side | undefined,
  setting: Setting,
  report: Report,
): Position | LeftOutPosition {
  const name = row.symbol || row.contract;
  const quantity = quantityOf(row, layout, side, setting);
  const leftOut = (reason: string): LeftOutPosition => ({
    symbol: printable((row.contract || name).slice(0, 80)),
    quantity,
    reason,
  });
  const reason = reasonAgainst(row, setting);
  if (reason) return leftOut(reason);

  const option = optionOf(row.symbol ? row : { ...row, symbol: name }, layout, setting);
  if (option) {
    const position = optionPosition(option, row, quantity, setting, report);
    return typeof position === 'string' ? leftOut(position) : position;
  }
  if (!isTicker(name) || /^\d+[-.]\d+([-.]\d+)?$/.test(name))
    return leftOut("It is neither a stock's symbol nor an option's.");
  // India's exchange spells a month's contract with no day: NIFTY26JUN25000CE.
  const hasTerms = /[1-9]/.test(row.expiry) || /\d\d.*\d(CE|PE)$|\d\d[A-Z]{3}FUT$/.test(name);
  if (hasTerms || DERIVATIVE.test(row.kind) || DERIVATIVE.test(row.type)) {
    return leftOut('Its symbol does not name a contract.');
  }
  const symbol = name.toUpperCase().replace(/[ /](?=[A-C]$)/, '.');
  return { symbol, quantity, ...entryPriceOf(row, quantity, 1, setting.decimal) };
}
