export { BAR_MS, type Bar, type SymbolBar } from './bar.js';
export type { Calendar, Market, Period, PublishedCalendar, Session } from './calendar/calendar.js';
export { barFault } from './bar-fault.js';
export { createCalendar, type CalendarOptions } from './calendar/create-calendar.js';
export { coverageWarning } from './calendar/coverage.js';
export type { CalendarDefinition } from './calendar/definition.js';
export {
  MARKET_NAMES,
  mostBarsASession,
  readMarket,
  type MarketName,
  type MarketSpec,
} from './calendar/markets.js';
export { barStarts, breakAt } from './calendar/session.js';
export { parseExpiry } from './calendar/expiry.js';
export { formatTime, parseTime } from './calendar/time.js';
export {
  formatOptionSymbol,
  optionNamed,
  parseOptionSymbol,
  type OptionSymbol,
} from './symbols/option-symbol.js';
export { listedContract } from './symbols/listed-contract.js';
export { closingRootOf, listedTerms, type ListedTerms } from './symbols/listed-terms.js';
export { isAdjustedRootOf, isRootOf, rootWarning, underlyingAmong } from './symbols/roots.js';
export { barsFromFile, type BarsFromFileOptions } from './files/bars-from-file.js';
export { FILE_LIMITS } from './tables/limits.js';
export type { ReadBarsOptions } from './files/options.js';
export { type BarFile, readBars, readHistories, readHistory, type SymbolHistory } from './files/read-bars.js';
export { demoBars, type DemoBarsOptions } from './sources/demo/demo-bars.js';
export { demoFeed, type DemoOptions } from './sources/demo/demo-feed.js';
export { Feed } from './sources/feed.js';
export { freshness } from './sources/freshness.js';
export { paceBars, type Pacing } from './sources/pace-bars.js';
export { pushFeed, type PushFeed } from './sources/push-feed.js';
export { replayFeed, type ReplayOptions } from './sources/replay-feed.js';
export { eventKey, type EventKind, type MarketEvent } from './events/event.js';
export { PROVIDER_MARKETS, PROVIDER_NAMES, type ProviderName } from './providers/adapters/index.js';
export type { SymbolEvents } from './providers/events.js';
export { providerFeed, type ProviderFeed, type ProviderOptions } from './providers/provider-feed.js';
export type { Tick } from './tick.js';
export { dividendFault } from './events/dividend-fault.js';
export { type EventFields, parseEvent } from './events/parse-event.js';
export { type EventFile, readEvents, type ReadEventsOptions } from './events/read-events.js';
export { isSameSymbol } from './tables/cells/symbol.js';
export type { Remarks } from './tables/remarks.js';
export type { TableSource } from './tables/containers/find-tables.js';
export { readPricePaths } from './paths/read-price-paths.js';
export type { MarketQuote, MarketQuotes, SymbolMarketQuotes } from './market-quotes/market-quotes.js';
export {
  type MarketQuoteFile,
  readMarketQuotes,
  type ReadMarketQuotesOptions,
} from './market-quotes/read-market-quotes.js';
export { describeLeftOut, type RawQuote, usableQuotes } from './market-quotes/usable-quotes.js';
export type { LeftOutPosition, Position } from './positions/position.js';
export { type PositionFile, readPositions, type ReadPositionsOptions } from './positions/read-positions.js';
