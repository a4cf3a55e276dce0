import type { Settings } from '@bellwether/engine';
import { BAR_MS, barStarts, formatTime, type Calendar } from '@bellwether/market';
import type { RecordedChain } from '@bellwether/protocol';
import type { Answer } from '../backend.js';
import type { Listing } from '../listing.js';
import { compress, decompress } from './compress.js';

/** What is kept beside a chain. */
export interface Heading extends Pick<RecordedChain, 'publishedAt' | 'gap'> {
  readonly edition: NonNullable<Answer['edition']>;
  /** What scoring needs to know of the server that published it. */
  readonly terms: Pick<Settings, 'rate' | 'yield' | 'riskAversion'> & Pick<Listing, 'closures'>;
}

/** Two lines of JSON. The chain stays the very text that was published. */
export function encodeChain(heading: Heading, json: string): Promise<Uint8Array> {
  return compress(`${JSON.stringify(heading)}\n${json}`);
}

export async function decodeChain(bytes: Uint8Array): Promise<{ heading: Heading; json: string }> {
  const [heading, json] = (await decompress(bytes)).split('\n');
  return { heading: JSON.parse(heading) as Heading, json };
}

/** The first and last of the calendar's bars that end between two times, by their ends. */
export function gapBetween(earlier: number, later: number, calendar: Calendar): Heading['gap'] {
  const isBetween = (start: number): boolean => earlier < start + BAR_MS && start + BAR_MS < later;
  const first = barStarts(calendar.nextSession(earlier)).find(isBetween);
  if (first === undefined) return undefined;
  const sessions = [calendar.previousSession(later - 1), calendar.nextSession(later - 1)];
  const last = sessions.flatMap((session) => barStarts(session)).findLast(isBetween) ?? first;
  return { from: formatTime(first + BAR_MS), to: formatTime(last + BAR_MS) };
}
