export { type BarsFromFileOptions, barsFromFile } from './bars/bars-from-file.js';
export type { ReadBarsOptions } from './bars/options.js';
export { type BarFile, readBars, readHistories, readHistory } from './bars/read-bars.js';
export { type EventFields, parseEvent } from './events/parse-event.js';
export { type EventFile, type ReadEventsOptions, readEvents } from './events/read-events.js';
export {
  type MarketQuoteFile,
  type ReadMarketQuotesOptions,
  readMarketQuotes,
} from './market-quotes/read-market-quotes.js';
export { readPricePaths } from './paths/read-price-paths.js';
export { type PositionFile, type ReadPositionsOptions, readPositions } from './positions/read-positions.js';
export { readMarket } from './read-market.js';
export type { TableSource } from './tables/containers/find-tables.js';
export { FILE_LIMITS } from './tables/limits.js';
export type { Remarks } from './tables/remarks.js';
