import { type Calendar, type MarketEvent, isDividend } from '@bellwether/market';
import { type Day, type Night, createDay } from './day.js';
import { type Received, sameBars } from './received.js';
import { rescale, splitJumps, suspectedSplit } from './splits.js';

/** A dividend is declared per share of its own day, and a later split divides those. */
function perNewestShare(
  { time, value = 0 }: MarketEvent,
  events: readonly MarketEvent[],
  now: number,
): number {
  return events.reduce(
    (cash, split) =>
      split.kind === 'split' && time < split.time && split.time <= now ? cash / (split.value ?? 1) : cash,
    value,
  );
}

/** Takes what is no move of the market out of the sessions. A day that comes out as before stays the same object. */
export function adjustDays(
  sessions: readonly Received[],
  events: readonly MarketEvent[],
  calendar: Calendar,
  earlier: readonly Day[],
): Day[] {
  const now = sessions.at(-1)?.bars.at(-1)?.time;
  if (now === undefined) return [];
  const jumps = splitJumps(
    sessions.map(({ bars }) => bars),
    events,
  );
  const adjusted = sessions.map(({ session, bars }) =>
    rescale(
      bars,
      jumps.filter(({ time }) => time > session.open),
    ),
  );
  const known = new Map(earlier.map((day) => [day.session.open, day]));

  function nightBefore(index: number): Night {
    if (index === 0) return { dividend: 0 };
    const from = sessions[index - 1].session.close;
    const [first] = adjusted[index];
    const overnight = events.filter(({ time }) => from <= time && time <= first.time);
    const dividend = overnight.reduce(
      (sum, event) => (isDividend(event.kind) ? sum + perNewestShare(event, events, now ?? 0) : sum),
      0,
    );
    const hasNews = overnight.some(({ kind }) => kind === 'earnings' || kind === 'news');
    const cum = { ...first, open: first.open + dividend };
    return { dividend, suspectedSplit: suspectedSplit(adjusted.slice(0, index), cum, hasNews) };
  }

  return sessions.map(({ session }, index) => {
    const bars = adjusted[index];
    const night = nightBefore(index);
    const day = known.get(session.open);
    const isSame =
      day?.night.dividend === night.dividend &&
      day.night.suspectedSplit === night.suspectedSplit &&
      sameBars(day.bars, bars);
    return isSame ? day : createDay(session, bars, night, calendar);
  });
}
