import { objectsAt, textOf } from '../tables/rows/nested-records.js';
import type { DocumentDialect } from './dialect.js';

/** Alpaca's corporate actions, by kind. A stock dividend has a `rate` too, so the other kinds keep their names and are not taken for cash. */
export const alpacaActions: DocumentDialect = (document) =>
  !('corporate_actions' in document)
    ? undefined
    : objectsAt(document, 'corporate_actions').flatMap((actions) =>
        Object.entries(actions).flatMap(([list, own]) =>
          objectsAt(own)
            .filter((action) => 'ex_date' in action)
            .map(({ symbol, source_symbol, ex_date, rate, special, new_rate, old_rate }) => {
              const row = { symbol: symbol ?? source_symbol, ex_date };
              if (/^(forward|reverse)_splits$/.test(list))
                return { ...row, splitRatio: `${textOf(new_rate)}:${textOf(old_rate)}` };
              return { ...row, dividend: rate ?? new_rate, special, dividendType: list };
            }),
        ),
      );
