import { type TableDialect, hasNames, withColumns } from './dialect.js';

const isHeader = hasNames('earndate', 'annctod');

/** ORATS's earnings. A time of day is 1630 or 900, and 2359 where it is not known. */
export const oratsEarnings: TableDialect = {
  matches: (head) => head.some(isHeader),
  rewrite: (rows) =>
    withColumns(rows, isHeader, {
      time: (cell) =>
        cell('annctod')
          .replace(/^(2359|0+)$/, '')
          .replace(/^(\d\d?)(\d\d)$/, '$1:$2 ET'),
    }),
};
