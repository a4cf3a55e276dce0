import { type Diagnostic, formatTime, warning } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { isBeforeEarnings } from './marks.js';
import type { Surface } from './surfaces.js';

const UNUSABLE = warning(
  'quotes-unusable',
  "The market's quotes are too old to use: they have expired, or date from over five days ago or before a split.",
);
const BEFORE_EARNINGS = warning(
  'quotes-unusable',
  "The market's newest quotes are from before the earnings report, so they give no marks.",
);

export function ageWarnings(outlook: ReadyOutlook, surfaces: readonly Surface[]): Diagnostic[] {
  const { calendar } = outlook.model;
  const newest = surfaces.at(0);
  if (!newest) return [UNUSABLE];
  if (isBeforeEarnings(outlook, newest)) return [BEFORE_EARNINGS];
  const { open, close } = calendar.nextSession(newest.seenAt);
  const wholeSessionEnd = open >= newest.seenAt ? close : calendar.nextSession(close).close;
  if (presentOf(outlook).time < wholeSessionEnd) return [];
  const message = `The market's newest quotes are from ${formatTime(newest.seenAt)}, and a whole session has passed since.`;
  return [warning('quotes-old', message)];
}
