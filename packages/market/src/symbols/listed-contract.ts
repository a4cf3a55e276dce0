import { InputError } from '@bellwether/core-math';
import { BAR_MS } from '../bar.js';
import type { Calendar, Session } from '../calendar/calendar.js';
import { dateOfDay, dayOfDate, Weekday, weekdayOf } from '../calendar/days.js';
import { parseExpiry } from '../calendar/expiry.js';
import { formatTime } from '../calendar/time.js';
import { type ListedTerms, isMonthlyRoot, listedTerms } from './listed-terms.js';
import type { OptionSymbol } from './option-symbol.js';

/** A contract as the model is to price it. */
export interface ListedContract extends OptionSymbol, Omit<ListedTerms, 'refusal'> {
  /** As `parseExpiry` takes it: the date, or the end of its first bar for a contract that settles at the open. */
  readonly expiry: string;
}

/** The third Friday, or the last session before it if that is a holiday. */
function isMonthlyExpiry({ date, close }: Session, calendar: Calendar): boolean {
  const fifteenth = dayOfDate(`${date.slice(0, 8)}15`);
  const friday = dateOfDay(fifteenth + ((Weekday.Friday - weekdayOf(fifteenth) + 7) % 7));
  return date <= friday && calendar.nextSession(close).date > friday;
}

/** Gives a contract its listed terms. Refuses one that the model cannot price, or whose date has no session. */
export function listedContract(option: OptionSymbol, calendar: Calendar): ListedContract {
  const { refusal, ...terms } = listedTerms(option.root, calendar.market);
  if (refusal) throw new InputError(`An option on ${option.root} cannot be priced. ${refusal}`);
  const session = calendar.nextSession(parseExpiry(option.expiry, calendar) - 1);
  if (terms.settlement === 'close') return { ...option, ...terms };
  if (isMonthlyRoot(option.root, calendar.market) && !isMonthlyExpiry(session, calendar)) {
    return { ...option, ...terms, settlement: 'close', approximation: undefined };
  }
  return { ...option, ...terms, expiry: formatTime(session.open + BAR_MS) };
}
