import { objectsAt } from '../tables/rows/nested-records.js';
import type { DocumentDialect } from './dialect.js';

/** Yahoo's chain has one time, its underlying's. A contract's own is of its last trade. */
export const yahooChain: DocumentDialect = (document) =>
  'optionChain' in document
    ? objectsAt(document, 'optionChain', 'result').map(({ quote, options }) => ({
        time: objectsAt(quote).at(0)?.regularMarketTime,
        options,
      }))
    : undefined;

/** The dividends and splits that come with a chart, keyed by their times. */
export const yahooEvents: DocumentDialect = (document) =>
  'chart' in document
    ? objectsAt(document, 'chart', 'result').flatMap(({ meta, events }) =>
        ['dividends', 'splits'].flatMap((kind) =>
          objectsAt(objectsAt(events, kind).map(Object.values)).map(({ date, amount, splitRatio }) => ({
            symbol: objectsAt(meta).at(0)?.symbol,
            date,
            dividend: amount,
            splitRatio,
          })),
        ),
      )
    : undefined;
