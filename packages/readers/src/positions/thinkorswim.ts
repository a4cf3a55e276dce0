import { closingRootOf, isTicker } from '@bellwether/market';
import type { PositionRow } from './position-rows.js';

/** What one contract delivers, its series and its terms: 100 (Weeklys) 18 JUN 26 52.5 CALL. */
const OPTION =
  /^(?<delivers>\d.*?) (?<series>\(.*\) )?(?<date>\d\d? [A-Z]{3} \d\d) (?<am>\[AM\] )?(?<terms>\S+ (?:CALL|PUT))$/i;

const optionIn = ({ symbol }: PositionRow): Partial<Record<string, string>> | undefined =>
  OPTION.exec(symbol.slice(0, 200))?.groups;

/**
 * In thinkorswim's statement, a row with only a ticker names the underlying of the rows below it, and shares stand under
 * the company's name. Gives each of its rows a symbol of its own.
 */
export function withUnderlyings(rows: readonly PositionRow[], isTitled: boolean): readonly PositionRow[] {
  const isHeading = ({ symbol, quantity }: PositionRow): boolean =>
    /^0?$/.test(quantity) && isTicker(symbol.replace(/^\//, ''));
  if (!isTitled && !(rows.some(optionIn) && rows.some(isHeading))) return rows;
  let underlying = '';
  let mayBeShares = false;
  return rows.flatMap((row) => {
    if (isHeading(row)) {
      [underlying, mayBeShares] = [row.symbol, true];
      return [];
    }
    const option = optionIn(row);
    if (option) {
      const { delivers = '', series, date, am, terms } = option;
      const root = series && !am && isTicker(underlying) ? closingRootOf(underlying, 'nyse') : underlying;
      return [{ ...row, symbol: `${root} ${date} ${terms}`.trim(), multiplier: delivers }];
    }
    if (/\b(CALL|PUT)$/.test(row.symbol)) return [row];
    const isShares = mayBeShares;
    mayBeShares = false;
    if (isShares) return [{ ...row, symbol: underlying }];
    // Whatever this row is, the options below it are no longer known to be the last heading's.
    underlying = isTicker(row.symbol) ? row.symbol : '';
    return [row];
  });
}
