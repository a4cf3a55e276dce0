import type { Past } from './episodes/past.js';
import type { History } from './history/history.js';
import { suspectedSplit } from './history/nights.js';
import type { Settings } from './settings.js';

/** Under this many complete sessions, the time of day and the nights are poorly known. */
const ENOUGH_SESSIONS = 10;

export function warningsFor(
  { days }: History,
  past: Past | undefined,
  { episodes, fedDays }: Settings,
): string[] {
  const warnings = days.slice(1).flatMap((day, index) => {
    const split = suspectedSplit(days[index], day);
    return split
      ? `The open on ${day.session.date} looks like a ${split} split. That night is left out of the model; strikes are not adjusted.`
      : [];
  });
  const complete = past?.episodes.length ?? 0;
  if (past && complete < Math.min(ENOUGH_SESSIONS, episodes)) {
    warnings.push(
      `History is thin: ${complete} complete ${complete === 1 ? 'session' : 'sessions'}. Prices are rough until there are ${ENOUGH_SESSIONS}, and best from 20.`,
    );
  }
  const lastFedDay = fedDays.toSorted().at(-1);
  if (lastFedDay !== undefined && days[days.length - 1].session.date > lastFedDay) {
    warnings.push(
      `The Fed's statement days are known only to ${lastFedDay}. Give later ones with --fed-days.`,
    );
  }
  return warnings;
}
