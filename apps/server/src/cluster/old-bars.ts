import { groupBy } from '@bellwether/core-math';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import { DAY_MS, type Bar } from '@bellwether/market';
import type { Archive } from '../archive.js';
import { newestSessions } from '../bar-window.js';
import { calendarOf, type Listing } from '../listing.js';
import { compress, decompress } from '../record/compress.js';
import type { Span } from '../symbol-input.js';

// The stream of bars holds only a model's window. A record needs its bars for as long as its chains.

/** A session is copied on each of its last days in the window, so that one missed day loses nothing. */
const SESSIONS_COPIED = 10;

export async function keepOldBars(archive: Archive, listing: Listing, window: readonly Bar[]): Promise<void> {
  const calendar = calendarOf(listing);
  const old = window.slice(
    0,
    window.length - newestSessions(window, calendar, SESSIONS_KEPT - SESSIONS_COPIED).length,
  );
  if (old.length === 0 || !(await archive.hasRecord())) return;
  for (const [open, bars] of groupBy(old, ({ time }) => calendar.nextSession(time).open)) {
    const json = JSON.stringify(bars);
    await archive.put('bars', listing, open, async (kept) =>
      kept && (await decompress(kept)) === json ? undefined : compress(json),
    );
  }
}

/** The first of a span's bars: the archive's up to where the window starts, and then the window's. */
export async function withOldBars(
  archive: Archive,
  listing: Listing,
  window: readonly Bar[],
  span: Span,
  limit: number,
): Promise<Bar[]> {
  const isWithin = ({ time }: Bar): boolean => span.from <= time && time <= span.to;
  const start = window.at(0)?.time ?? -Infinity;
  const bars = new Map<number, Bar>();
  if (span.from < start) {
    for await (const { bytes } of archive.read('bars', listing, {
      from: span.from - DAY_MS,
      to: Math.min(span.to, start),
    })) {
      for (const bar of JSON.parse(await decompress(bytes)) as Bar[])
        if (bar.time < start && isWithin(bar)) bars.set(bar.time, bar);
      if (bars.size >= limit) break;
    }
  }
  return [...bars.values(), ...window.filter(isWithin)].slice(0, limit);
}
