import { type Day, eventWarnings, screenWarnings, unknownEarnings } from '@bellwether/forecast';
import { type Diagnostic, calendarEnding, plural, warning } from '@bellwether/market';
import { uncoveredDates } from '../terms/coverage.js';
import type { Underlying } from '../terms/underlying.js';
import type { Past } from './past.js';

/** Under this many complete sessions, the time of day and the nights are poorly known. */
const ENOUGH_SESSIONS = 10;

function suspectedSplit({ session, night }: Day): Diagnostic[] {
  if (!night.suspectedSplit) return [];
  const message =
    `The open on ${session.date} looks like a ${night.suspectedSplit} split, so that night is left out of the model. ` +
    'Strikes are not adjusted. Give the split as an event, or use adjusted bars; if it was news, give that as an event.';
  return [warning('split-suspected', message, { remedies: [{ option: 'events' }] })];
}

function thinHistory({ settings }: Underlying, { episodes }: Past): Diagnostic[] {
  if (episodes.length >= Math.min(ENOUGH_SESSIONS, settings.episodes)) return [];
  const message = `History is thin: ${plural(episodes.length, 'complete session')}. Prices are rough until there are ${ENOUGH_SESSIONS}, and best from 20.`;
  return [warning('history-thin', message)];
}

function unknownFedDays({ settings }: Underlying, today: Day): Diagnostic[] {
  const last = settings.fedDays.toSorted().at(-1);
  if (last === undefined || today.session.date <= last) return [];
  const message = `The Fed's statement days are known only to ${last}. Give later ones.`;
  return [warning('fed-days-unknown', message, { remedies: [{ option: 'fedDays' }] })];
}

/** What a user should know of a history that has bars. `past` is undefined while the model is warming. */
export function diagnoseModel(underlying: Underlying, past: Past | undefined): Diagnostic[] {
  const { symbol, calendar, history } = underlying;
  const { days } = history;
  const today = days[days.length - 1];
  return [
    ...screenWarnings(history),
    ...days.flatMap(suspectedSplit),
    ...eventWarnings(history),
    ...(past ? thinHistory(underlying, past) : []),
    ...unknownFedDays(underlying, today),
    ...uncoveredDates(calendar, [days[0].session.close, today.session.close]),
    ...calendarEnding(calendar, today.session.close),
    ...(past ? unknownEarnings(symbol, history) : []),
  ];
}
