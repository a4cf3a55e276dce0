import { InputError } from '@bellwether/core-math';
import {
  type OptionSymbol,
  DAY_MS,
  dateOfDay,
  excerpt,
  isRootOf,
  isTicker,
  optionNamed,
  rightNamed,
} from '@bellwether/market';
import { readNumber } from '../tables/cells/number.js';
import { readTime } from '../tables/cells/time.js';
import { plainName } from '../tables/column-names.js';
import { type Conventions, timeIn } from '../tables/conventions.js';
import { cellAt } from '../tables/rows/row.js';
import { type Layout, columnName, unnamedColumns } from './columns.js';
import { contractIn, rootOf, seemsContract } from './contract-names.js';
import type { PositionRow } from './position-rows.js';

/** Columns that say what a row is. A contract in any other, such as a note, may be one that the row only speaks of. */
const DESCRIBES =
  /desc|name$|instrument|security|contract|product|position|holding|symbol|series|details?$|^leg$/;

const SHARES = /^(stk|stocks?|equity|equities|etfs?\b.*|shares|common stock)$/i;

const rightIn = (text: string): OptionSymbol['right'] | undefined =>
  rightNamed(text.replace(/^(long|short|buy|sell|option)[ _]|[ _]option$/gi, ''));

function optionInColumns(
  row: PositionRow,
  right: string,
  { dateOrder, decimal }: Required<Conventions>,
): OptionSymbol {
  const date = readTime(row.expiry);
  const strike = readNumber(row.strike, decimal);
  const named = rightIn(right);
  if (!date) throw new InputError(`The expiry is ${excerpt(row.expiry)}, not a date.`);
  if (!(strike > 0 && strike < 1e7))
    throw new InputError(`The strike is ${excerpt(row.strike)}, not a price.`);
  if (!named) throw new InputError(`The right is ${excerpt(right)}, not call or put.`);

  return {
    root: rootOf(row.root || row.symbol),
    expiry: dateOfDay(Math.floor(timeIn(date, dateOrder) / DAY_MS)),
    strike,
    right: named,
  };
}

/**
 * The option that a row holds: by its symbol, by its terms in columns, or by its description.
 * Nothing means that no cell speaks of one. A cell that does, and is not understood, refuses the file.
 */
export function optionOf(
  row: PositionRow,
  layout: Layout,
  conventions: Required<Conventions>,
): OptionSymbol | undefined {
  const ticker = isTicker(row.symbol) ? row.symbol : '';
  const named = contractIn(row.contract, ticker) ?? contractIn(row.symbol, row.underlying);
  if (named) return named;
  // Without its dot, XYZ260618C52.5 could be an OCC symbol that has lost digits. The strike beside it settles that.
  const coded = optionNamed(`.${row.contract}`);
  if (coded?.strike === readNumber(row.strike, conventions.decimal)) return coded;

  const { contract, underlying, type, kind } = layout.columns ?? {};
  const others = [contract, underlying, type, kind, ...unnamedColumns(layout, [row])].filter(
    (index) => index !== undefined,
  );
  const textAt = (index: number): string => (cellAt(row, index) === row.symbol ? '' : cellAt(row, index));
  const hasStrike = /[1-9]/.test(row.strike);
  // Without a strike beside it, a lone C may be anything.
  const rightColumn = others.find(
    (index) => rightIn(textAt(index)) && (hasStrike || index === type || /^.{3}|^p$/i.test(textAt(index))),
  );
  const right = rightIn(row.right) || rightColumn === undefined ? row.right : textAt(rightColumn);
  const isShares = SHARES.test(row.kind) || SHARES.test(row.type);
  if (ticker && hasStrike && row.expiry && rightIn(right)) return optionInColumns(row, right, conventions);

  for (const index of others) {
    const option =
      DESCRIBES.test(plainName(layout.header?.cells.at(index) ?? '')) && contractIn(textAt(index), ticker);
    if (option && (!ticker || isRootOf(option.root.replace(/(?<=\D)\d$/, ''), ticker))) return option;
  }
  if (!ticker) return undefined;
  if (hasStrike || rightIn(row.right)) return optionInColumns(row, right, conventions);
  const doubtful = isShares
    ? undefined
    : (others.find((index) => seemsContract(textAt(index))) ?? rightColumn);
  if (doubtful === undefined) return undefined;
  throw new InputError(
    `It may be an option, since ${columnName(layout, doubtful)} says ${excerpt(textAt(doubtful))}. ` +
      "Give the contract's symbol, or columns named expiry, strike and right. If it is shares, remove that text.",
  );
}
