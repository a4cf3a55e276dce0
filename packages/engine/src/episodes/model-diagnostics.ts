import { type History, screenWarnings } from '@bellwether/forecast';
import { coverageWarning } from '@bellwether/market';
import type { Settings } from '../terms/settings.js';
import type { Past } from './past.js';

/** Under this many complete sessions, the time of day and the nights are poorly known. */
const ENOUGH_SESSIONS = 10;

export function warningsFor(
  history: History,
  past: Past | undefined,
  { episodes, fedDays }: Settings,
): string[] {
  const { days } = history;
  const warnings = screenWarnings(history);
  for (const { session, night } of days) {
    if (night.suspectedSplit) {
      warnings.push(
        `The open on ${session.date} looks like a ${night.suspectedSplit} split, so that night is left out of the model. ` +
          'Give the split as an event (--events) or use adjusted bars; if it was news, give that as an event. Strikes are not adjusted.',
      );
    }
  }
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
  const uncovered = coverageWarning(
    history.calendar,
    [days[0], days[days.length - 1]].map(({ session }) => session.close),
  );
  return uncovered ? [...warnings, uncovered] : warnings;
}
