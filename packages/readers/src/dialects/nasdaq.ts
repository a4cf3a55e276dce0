import { objectsAt, textOf } from '../tables/rows/nested-records.js';
import type { DocumentDialect } from './dialect.js';

/** A row with only an `expirygroup` dates the rows below it, and each of those links to its call: .../xyz---260618c00052500. */
export const nasdaqChain: DocumentDialect = (document) => {
  const rows = objectsAt(document, 'data', 'table', 'rows');
  if (!rows.some((row) => 'expirygroup' in row)) return undefined;
  const time = /\(AS OF (.*)\)/i.exec(textOf(objectsAt(document, 'data')[0].lastTrade))?.[1];
  let expiry = '';
  return rows.flatMap(({ expirygroup, drillDownURL, strike, c_Bid, c_Ask, p_Bid, p_Ask }) => {
    expiry = textOf(expirygroup) || expiry;
    const root = /\/([a-z.]+\d?)-*\d{6}[cp]\d{8}$/.exec(textOf(drillDownURL).slice(-40))?.[1].toUpperCase();
    return strike ? [{ time, root, expiry, strike, c_Bid, c_Ask, p_Bid, p_Ask, quality: 'delayed' }] : [];
  });
};

/** The earnings calendar is of one day, which only its `asOf` gives. */
export const nasdaqEarnings: DocumentDialect = (document) => {
  const date = objectsAt(document, 'data').at(0)?.asOf;
  const rows = objectsAt(document, 'data', 'rows').filter((row) => 'epsForecast' in row);
  return rows.length > 0 ? rows.map(({ symbol, time }) => ({ symbol, earningsDate: date, time })) : undefined;
};
