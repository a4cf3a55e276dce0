import { DAY_MS } from '@bellwether/market';
import { isArray, isObject, objectsAt, textOf } from '../tables/rows/nested-records.js';
import { type DocumentDialect, type TableDialect, hasNames, withColumns } from './dialect.js';

const isHeader = hasNames('msofday', 'date');

/** A time is milliseconds from midnight in New York. */
const clockOf = (text: string): string =>
  /^\d+$/.test(text) && Number(text) < DAY_MS
    ? `${new Date(Number(text)).toISOString().slice(11, -1)} ET`
    : text;

/** A strike is in thousandths, unless it has a point, as in the flat files. No strike is below half a dollar. */
const strikeOf = (text: string): string =>
  /^\d+0$/.test(text) && Number(text) >= 500 ? String(Number(text) / 1000) : text;

/** Version 2 of ThetaData's API. Version 3 is a plain table. */
export const thetaDataTable: TableDialect = {
  matches: (head) => head.some(isHeader),
  rewrite: (rows) =>
    withColumns(rows, isHeader, {
      quoteTime: (cell) => clockOf(cell('msofday')),
      strike: (cell) => strikeOf(cell('strike')),
    }),
};

/** Its JSON names the columns once, and gives each contract a list of rows. */
export const thetaDataDocument: DocumentDialect = ({ header, response }) => {
  const names = isObject(header) && isArray(header.format) ? header.format.map(textOf) : [];
  if (!names.includes('ms_of_day')) return undefined;
  return objectsAt(response).flatMap(({ contract, ticks, tick = [] }) =>
    (isArray(ticks) ? ticks : [tick]).filter(isArray).map((values) => {
      const fields = {
        ...objectsAt(contract).at(0),
        ...Object.fromEntries(names.map((name, index) => [name, values[index]])),
      };
      return { ...fields, time: clockOf(textOf(fields.ms_of_day)), strike: strikeOf(textOf(fields.strike)) };
    }),
  );
};
