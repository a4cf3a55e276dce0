import type { EventKind } from '@bellwether/market';
import { type Columns, columnsNamed, plainName, words } from '../tables/column-names.js';
import type { Row } from '../tables/rows/row.js';

export const NAMES = {
  symbol: words('symbol ticker underlying stock sym actsymbol code'),
  kind: words('kind type event eventtype action'),
  exDate: words('exdate exdividenddate exdivdate dividendexdate exeffdate exoreffdate'),
  earningsDate: words('earningsdate earndate reportdate reporteddate earningsdatetime'),
  date: words('date eventdate executiondate effectivedate splitdate startdatetime day'),
  time: words(
    'time datetime timestamp when timing hour timeoftheday timeofday reporttime earningscalltime calltime beforeaftermarket annctod',
  ),
  value: words('value amount cashamount cash ratio'),
  // A vendor's calendar has no kind, and names its columns for what it lists.
  dividend: words(
    'dividend dividends divamt divcash dividendamount dividendrate cashdividend dividendpershare',
  ),
  /** The cash as it was paid, where `value` is adjusted for later splits. */
  paid: ['unadjustedvalue'],
  dividendType: words('dividendtype distributiontype'),
  special: ['special'],
  currency: ['currency'],
  split: words('stocksplits splitratio splitfactor splitcoefficient splits split divisor'),
  newShares: words('splitto numerator tofactor'),
  oldShares: words('splitfrom denominator forfactor'),
};

export type Column = keyof typeof NAMES;

export interface Layout {
  readonly columns: Columns<Column>;
  readonly width: number;
  /** What a vendor's calendar lists. Left out: each row has its own kind. */
  readonly listed?: EventKind;
  /** Whether a row may have no event of a kind, as in a table of prices with a column for dividends. */
  readonly isSparse?: boolean;
}

/** What a table is a calendar of, by its columns or else by its name. */
function listedIn(columns: Columns<Column>, names: readonly string[], title: string): EventKind | undefined {
  const has = (column: Column): boolean => columns[column] !== undefined;
  // What an account was paid has a date and an amount too.
  if (names.some((name) => /^(quantity|qty|shares|account\w*)$/.test(name))) return undefined;
  if (has('dividend') || (has('exDate') && has('value') && !names.includes('ratio'))) return 'dividend';
  if (has('split') || (has('newShares') && has('oldShares')) || (names.includes('ratio') && !has('kind')))
    return 'split';
  if (has('earningsDate') || names.some((name) => /^eps|eps$/.test(name))) return 'earnings';
  if (has('kind')) return undefined;
  const named = (['earnings', 'dividend', 'split'] as const).filter((kind) =>
    title.toLowerCase().includes(kind.replace(/s$/, '')),
  );
  return named.length === 1 && (named[0] === 'earnings' || has('value')) ? named[0] : undefined;
}

/** The layout that a row names, if it is enough for events. `title` is the file's name, and any heading. */
export function layoutOf({ cells }: Pick<Row, 'cells'>, title: string): Layout | undefined {
  const columns = columnsNamed({ cells }, NAMES);
  if ((columns.exDate ?? columns.earningsDate ?? columns.date ?? columns.time) === undefined)
    return undefined;
  const names = cells.map(plainName);
  const listed = listedIn(columns, names, title);
  const isSparse =
    names.some((name) => name.endsWith('close')) ||
    (listed === 'dividend' && (columns.split ?? columns.newShares) !== undefined);
  return listed || columns.kind !== undefined
    ? { columns, width: cells.length, listed, isSparse }
    : undefined;
}
