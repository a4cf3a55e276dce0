export { BAR_MS, type Bar, type SymbolBar } from './bar.js';
export type { Calendar, Market, Session } from './calendar/calendar.js';
export { barFault } from './bar-fault.js';
export { createCalendar, type CalendarOptions } from './calendar/create-calendar.js';
export { parseExpiry } from './calendar/expiry.js';
export { formatTime, parseTime } from './calendar/time.js';
export { parseOptionSymbol, type OptionSymbol } from './symbols/option-symbol.js';
export { type BarFile, readBars, type ReadBarsOptions } from './files/read-bars.js';
