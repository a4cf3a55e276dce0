export { barFault, valueFault } from './bar-fault.js';
export { type Bar, type SymbolBar, type SymbolHistory, BAR_MS } from './bar.js';
export type { Calendar, Market, PublishedCalendar, Session } from './calendar/calendar.js';
export { calendarEnding, coverageWarning } from './calendar/coverage.js';
export { type CalendarOptions, createCalendar } from './calendar/create-calendar.js';
export {
  DAY_MS,
  FIRST_YEAR,
  HOUR_MS,
  LAST_YEAR,
  MINUTE_MS,
  Weekday,
  YEAR_MS,
  dateOfDay,
  dayNumber,
  dayOfDate,
  isPlausibleTime,
  weekdayOf,
} from './calendar/days.js';
export { type CalendarDefinition, parseCalendar } from './calendar/definition.js';
export { parseExpiry } from './calendar/expiry.js';
export { type MarketName, type MarketSpec, MARKET_NAMES, mostBarsASession } from './calendar/markets.js';
export { barStarts, breakAt, tradingPeriods } from './calendar/session.js';
export { formatTime, parseTime } from './calendar/time.js';
export { type ZoneClock, zoneClock } from './calendar/zone.js';
export {
  type Diagnostic,
  distinctDiagnostics,
  messagesAt,
  newDiagnostics,
  note,
  warning,
} from './diagnostic.js';
export { dividendFault } from './events/dividend-fault.js';
export {
  type EventKind,
  type MarketEvent,
  EVENT_KINDS,
  eventKey,
  isCorporateAction,
  isDividend,
  isOfCompany,
  isSameEvent,
} from './events/event.js';
export type { LeftOutPosition, Position } from './position.js';
export type { MarketQuote, MarketQuotes, SymbolMarketQuotes } from './quotes/market-quotes.js';
export { type RawQuote, describeLeftOut, usableQuotes } from './quotes/usable-quotes.js';
export { coinQuantityWarning } from './symbols/coin-quantity.js';
export { listedContract } from './symbols/listed-contract.js';
export { type ListedTerms, closingRootOf, listedTerms, underlyingOf } from './symbols/listed-terms.js';
export {
  type OptionSymbol,
  formatOptionSymbol,
  optionNamed,
  parseOptionSymbol,
  rightNamed,
} from './symbols/option-symbol.js';
export { isAdjustedRoot, isAdjustedRootOf, isRootOf, rootWarning, underlyingAmong } from './symbols/roots.js';
export { isSameSymbol } from './symbols/same-symbol.js';
export { settlementsOn } from './symbols/settlements.js';
export { bareTicker, isTicker } from './symbols/ticker.js';
export { EXAMPLES, excerpt, plural, printable, someOf } from './text.js';
export type { Tick } from './tick.js';
