import { InputError } from '@bellwether/core-math';
import {
  type LeftOutPosition,
  type OptionSymbol,
  type Position,
  DAY_MS,
  dateOfDay,
  excerpt,
  formatOptionSymbol,
  isTicker,
  listedTerms,
  optionNamed,
  printable,
  rightNamed,
} from '@bellwether/market';
import { readNumber } from '../tables/cells/number.js';
import { readTime } from '../tables/cells/time.js';
import { type Conventions, timeIn } from '../tables/conventions.js';
import type { PositionRow } from './position-rows.js';

const MAX_QUANTITY = 1e12;

/** Kinds of security, as brokers name them, whose symbols could pass for a stock's or an option's. */
const UNPRICED =
  /future|^(fut|fop)$|mutual|^funds?$|money market|bond|fixed income|treasur|forex|warrant|cfd/i;

/** Accountants write a negative number in brackets, or with its sign last. */
export function signFirst(quantity: string): string {
  return quantity
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2')
    .replace(/^[–—]/, '-')
    .replace(/^([+-]) /, '$1');
}

function quantityOf({ quantity: text, side, kind }: PositionRow, { decimal }: Required<Conventions>): number {
  const quantity = text === '' ? 0 : readNumber(signFirst(text), decimal);
  if (!(Math.abs(quantity) <= MAX_QUANTITY)) {
    throw new InputError(`The quantity is ${excerpt(text)}, not a number of contracts or shares.`);
  }
  if (/^(s$|sell|sold|short)/i.test(side) || /^short$/i.test(kind)) return 0 - Math.abs(quantity);
  if (side !== '' && !/^([bl]$|buy|bought|long)/i.test(side))
    throw new InputError(`The side is ${excerpt(side)}, not long or short.`);
  if (side !== '' && quantity < 0)
    throw new InputError(`It is ${excerpt(side)}, but its quantity is negative.`);
  return quantity;
}

/** An option whose terms have columns of their own. */
function optionInColumns(row: PositionRow, { dateOrder, decimal }: Required<Conventions>): OptionSymbol {
  const date = readTime(row.expiry);
  const strike = readNumber(row.strike, decimal);
  const right = rightNamed(row.right);
  if (!date) throw new InputError(`The expiry is ${excerpt(row.expiry)}, not a date.`);
  if (!(strike > 0 && strike < 1e7))
    throw new InputError(`The strike is ${excerpt(row.strike)}, not a price.`);
  if (!right) throw new InputError(`The right is ${excerpt(row.right)}, not call or put.`);
  const expiry = dateOfDay(Math.floor(timeIn(date, dateOrder) / DAY_MS));
  return { root: row.symbol.toUpperCase().replace(/[ /^$-]/g, ''), expiry, strike, right };
}

/** A row as a position with its symbol in one spelling, or with the reason why it cannot be priced. */
export function parsePosition(
  row: PositionRow,
  conventions: Required<Conventions>,
  givenMarket: string | undefined,
): Position | LeftOutPosition {
  const { symbol, kind, multiplier } = row;
  const quantity = quantityOf(row, conventions);
  const leftOut = (reason: string): LeftOutPosition => ({
    symbol: printable(symbol.slice(0, 80)),
    quantity,
    reason,
  });
  if (UNPRICED.test(kind))
    return leftOut(`Only stocks and their options are priced, and its type is ${excerpt(kind)}.`);
  if (symbol.endsWith('**')) return leftOut('It is a money-market fund.');
  if (row.quantity === '') return leftOut('It has no quantity.');

  const hasTerms = /[1-9]/.test(row.strike) || rightNamed(row.right) !== undefined;
  const option =
    optionNamed(symbol) ?? (hasTerms && isTicker(symbol) ? optionInColumns(row, conventions) : undefined);
  if (!option) {
    if (!isTicker(symbol)) return leftOut("It is neither a stock's symbol nor an option's.");
    if (/option|^opt$/i.test(kind) || /\d/.test(row.expiry))
      return leftOut('Its symbol does not name a contract.');
    return {
      symbol: symbol.toUpperCase().replace(/[ /](?=[A-C]$)/, '.'),
      quantity,
    };
  }
  const market = givenMarket ?? (/-[CP]$/i.test(symbol) ? 'crypto' : 'nyse');
  const listed = listedTerms(option.root, market).multiplier;
  if (multiplier !== '' && listed !== undefined && readNumber(multiplier, conventions.decimal) !== listed) {
    return leftOut(`One contract delivers ${excerpt(multiplier)}, not the usual ${listed}.`);
  }
  const contract = formatOptionSymbol(option, market);
  return optionNamed(contract)
    ? { symbol: contract, quantity }
    : leftOut('No listed option has these terms.');
}
