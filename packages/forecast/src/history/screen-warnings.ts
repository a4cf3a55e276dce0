import { type Diagnostic, formatTime, warning } from '@bellwether/market';
import type { Finding } from '../screen/screen.js';
import type { History } from './history.js';

/** Older findings are only counted. */
const MOST_NAMED = 5;

function describe(finding: Finding): Diagnostic {
  const { bar } = finding;
  const name = `The bar at ${formatTime(bar.time)}`;
  if (finding.kind === 'jump')
    return warning(
      'bar-jump',
      `${name} jumps from ${finding.from} to ${bar.close}. That counts as real unless the next bar takes it back, so check it before you trade.`,
    );
  if (finding.kind === 'bar' || finding.kind === 'filler')
    return warning(
      'bad-print',
      `${name}, at ${bar.close}, is far from the bars either side. It is left out as a bad print.`,
    );
  return warning(
    'bad-print',
    `${name} has a lone ${finding.kind} of ${bar[finding.kind]}, far from the trades around it. That price is left out as a bad print.`,
  );
}

/** A jump where raw bars meet adjusted ones is gone once the split is known. */
function isAdjustedAway(finding: Finding, days: History['days']): boolean {
  if (finding.kind !== 'jump') return false;
  const step = days.flatMap(({ steps }) => steps).find(({ bar }) => bar.time === finding.bar.time);
  return (
    step !== undefined && Math.abs(step.change) < Math.abs(Math.log(finding.bar.close / finding.from)) / 2
  );
}

/** What the screen left out or doubts, and what the bars lack. */
export function screenWarnings({ sessions, days }: History): Diagnostic[] {
  const prints = sessions.flatMap(({ screened }) =>
    screened.findings.filter((finding) => finding.kind !== 'filler' && !isAdjustedAway(finding, days)),
  );
  const filled = sessions
    .filter(({ screened }) => screened.findings.some(({ kind }) => kind === 'filler'))
    .map(({ session }) => session.date);
  const unnamed = prints.length - MOST_NAMED;
  return [
    unnamed > 0 &&
      warning(
        'bad-print',
        `${unnamed} earlier ${unnamed === 1 ? 'bar' : 'bars'}, from ${formatTime(prints[0].bar.time)} on, also had bad prints or rare jumps. Check the source of the bars.`,
      ),
    ...prints.slice(-MOST_NAMED).map(describe),
    filled.length > 0 &&
      warning(
        'filler',
        `Flat bars with no trades are left out as filler, ${filled.length === 1 ? `on ${filled[0]}` : `in ${filled.length} sessions from ${filled[0]} to ${filled[filled.length - 1]}`}.`,
      ),
    sessions.at(-1)?.hasVolume === false &&
      warning(
        'no-volume',
        "The bars have no volume, so there are no investors' decisions to imitate and no market impact. Prices rest on the moves alone.",
      ),
  ].filter((each) => each !== false);
}
