export { BAR_MS, type Bar, type SymbolBar } from './bar.js';
export type { Calendar, Market, Session } from './calendar/calendar.js';
