import type { Bar, Calendar } from '@bellwether/feed';
import { type OperatorFunction, distinctUntilChanged, filter, pipe, scan } from 'rxjs';
import { type History, addBars } from '../history/history.js';

/**
 * Files bars by session and reads a decision from each. An array is taken in at once, which suits history.
 * A bar that changes nothing, such as an exact repeat, emits nothing.
 */
export function toDecisions(calendar: Calendar): OperatorFunction<Bar | readonly Bar[], History> {
  return pipe(
    scan<Bar | readonly Bar[], History>((history, bars) => addBars(history, 'time' in bars ? [bars] : bars), {
      calendar,
      days: [],
    }),
    filter(({ days }) => days.length > 0),
    distinctUntilChanged(),
  );
}
