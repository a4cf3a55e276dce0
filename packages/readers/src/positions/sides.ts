import { InputError } from '@bellwether/core-math';
import { excerpt } from '@bellwether/market';
import { isBlank } from '../tables/cells/number.js';
import { plainName } from '../tables/column-names.js';
import type { Report } from '../tables/report.js';
import { cellAt } from '../tables/rows/row.js';
import { columnName, unnamedColumns } from './columns.js';
import { HEADINGS } from './headings.js';
import type { PositionRow, PositionSection } from './position-rows.js';

export type Side = 'long' | 'short';

const sideWords = (words: string): RegExp =>
  new RegExp(`^(${words})(toopen|open|sale|position|stock|shares|calls?|puts?)?$`);

/** As `plainName` spells them. */
const WORDS = {
  long: sideWords('b|l|long|buy|bought|bot|bto|kauf|achat|compra|[買买][い建入]?'),
  short: sideWords(
    's|sh|ss|short|sell|sold|sld|sto|(sell|sold)short|shortsell|writ(e|ten)|verkauf|vente|ven[td]a|[売卖賣][り建出]?',
  ),
};

/** What means a side only in a column that is named for one. */
const SIGNS = { long: /^(\+|\+?1(\.0)?|debit)$/i, short: /^(-|-1(\.0)?|credit)$/i };
const FLAT = /^(zero|flat|0)$/i;

/** What hints at a short position without saying so. */
const HINT =
  /^(credit|cr|w|v|covered call|cash.secured put|csp|naked \w+|(short|sell|sold) (?!term|duration).{1,20})$/i;

/** Columns whose "short" is a tax's term or a company's name, or whose "sell" is an opinion. */
const NOT_SIDES =
  /term$|^term|holdingperiod|rating|recommend|analyst|consensus|^(investment|security|company)name$/;

function sideNamed(text: string): Side | undefined {
  const word = text.length > 20 || /\d/.test(text) ? '' : plainName(text);
  return (['long', 'short'] as const).find((side) => WORDS[side].test(word));
}

export const isNegative = (text: string): boolean => /^[$ ]*[-−–—(].*[1-9]|[1-9].*-$/.test(text);

/**
 * Each row's side, where anything but its quantity gives one. A column of sides is known by its name or by its values.
 * One that could turn a sign, and is not understood, refuses the file.
 */
export function sidesOf({ layout, entries: rows }: PositionSection, report: Report): (Side | undefined)[] {
  const { side: named, type, kind, right } = layout.columns ?? {};
  const sides = rows.map(({ heading, list }): Side | undefined =>
    HEADINGS.short.test(heading) || /\bshort(s|_?positions)?\b/i.test(list) ? 'short' : undefined,
  );
  const bad = (row: PositionRow, index: number, fault: string): InputError =>
    new InputError(
      `Bad position at ${report.unit} ${row.line}: ${columnName(layout, index)} says ${excerpt(cellAt(row, index))}, ${fault}.`,
    );

  function take(index: number, read: (text: string) => Side | undefined): void {
    for (const [at, row] of rows.entries()) {
      const side = read(cellAt(row, index));
      if (side === 'long' && isNegative(row.quantity)) throw bad(row, index, 'but the quantity is negative');
      if (side && sides[at] && side !== sides[at])
        throw bad(row, index, `but the row is also marked as ${sides[at]}`);
      sides[at] ??= side;
    }
  }

  if (named !== undefined) {
    const hasPlus = rows.some(({ side }) => side === '+');
    const read = (text: string): Side | undefined =>
      sideNamed(text) ??
      (['long', 'short'] as const).find((side) => SIGNS[side].test(text) && (text !== '-' || hasPlus));
    const unknown = rows.find(({ side }) => !read(side) && !isBlank(side) && !FLAT.test(side));
    if (unknown) throw bad(unknown, named, 'which is not long or short');
    take(named, read);
  }

  const others = [type, kind, right, ...unnamedColumns(layout, rows)]
    .filter((index) => index !== undefined)
    .filter((index) => !NOT_SIDES.test(plainName(layout.header?.cells.at(index) ?? '')));
  const unread = others.filter((index) => {
    const values = rows
      .filter((row) => cellAt(row, index) !== row.symbol)
      .map((row) => cellAt(row, index))
      .filter((text) => !isBlank(text));
    const shorts = values.filter((text) => sideNamed(text) === 'short');
    const isKind = index === type || index === kind;
    // Among kinds of security a lone S may be a stock.
    const isLetter = isKind && values.every((text) => /^s$/i.test(text));
    if (shorts.length === 0 || isLetter) return true;
    if (values.every(sideNamed))
      report.infer('columns', String(index), `Took ${columnName(layout, index)} as long or short.`);
    else if (!isKind) return true;
    take(index, (text) => (values.every(sideNamed) || text.length > 1 ? sideNamed(text) : undefined));
    return false;
  });

  const isUnsigned =
    !sides.some(Boolean) && !rows.some(({ quantity, short }) => isNegative(quantity) || short);
  for (const index of unread) {
    const hasLongs = rows.some((row) => sideNamed(cellAt(row, index)) === 'long');
    const doubtful = rows.find((row, at) => {
      const text = cellAt(row, index);
      if (sides[at] || isNegative(row.quantity) || text === row.symbol) return false;
      if (sideNamed(text) === 'short')
        return text.length > 1 || hasLongs || rows.every((each) => cellAt(each, index) === text);
      return isUnsigned && HINT.test(text) && /\d/.test(row.symbol + row.contract + row.strike);
    });
    if (doubtful)
      throw bad(
        doubtful,
        index,
        'which may mean short. Make the quantity negative if it does, and remove that column',
      );
  }
  return sides;
}
