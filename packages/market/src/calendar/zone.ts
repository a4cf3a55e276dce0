import { InputError, memoise } from '@bellwether/core-math';
import { Info } from 'luxon';
import { excerpt } from '../text.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from './days.js';

/** Converts between instants and wall times. A wall time is what a local clock shows, counted as if it were UTC. */
export interface ZoneClock {
  readonly zone: string;
  toWall(time: number): number;
  /** A wall time that occurs twice, as clocks go back, is its first occurrence unless `second` is set. */
  toInstant(wall: number, second?: boolean): number;
}

/** No zone changes its offset and changes it back within this many days. */
const STEADY_DAYS = 7;

/** Etc/GMT+5 is a name in its own right. */
const MOVED_ZONE = /^(?!Etc)(\w+\/\w+)([+-]\d)$/i;

/**
 * The clock of an IANA zone, of a fixed offset such as UTC+2, or of a zone moved by whole hours, such as
 * America/New_York+7. Asking luxon takes microseconds, so it is asked once for each week.
 */
export const zoneClock = memoise((zone: string): ZoneClock => {
  const [, name = zone, movedHours = '0']: (string | undefined)[] = MOVED_ZONE.exec(zone) ?? [];
  const rules = Info.normalizeZone(name.replace(/^(GMT)?(?=[+-]\d)/i, 'UTC'));
  if (!rules.isValid || rules.type === 'system') {
    throw new InputError(
      `${excerpt(zone)} is not a time zone. Give a name such as America/New_York or UTC, or an offset such as UTC+2.`,
    );
  }
  const span = STEADY_DAYS * DAY_MS;
  const lookUp = (time: number): number => rules.offset(time) * MINUTE_MS + +movedHours * HOUR_MS;
  const offsetAtEdge = memoise((edge: number) => lookUp(edge * span));

  const changeAfterEdge = memoise((edge: number): number => {
    let before = edge * span;
    let after = (edge + 1) * span;
    while (after - before > MINUTE_MS) {
      const middle = before + Math.floor((after - before) / MINUTE_MS / 2) * MINUTE_MS;
      if (lookUp(middle) === offsetAtEdge(edge)) before = middle;
      else after = middle;
    }
    return after;
  });

  function offsetAt(time: number): number {
    const edge = Math.floor(time / span);
    const early = offsetAtEdge(edge);
    const late = offsetAtEdge(edge + 1);
    return early === late || time < changeAfterEdge(edge) ? early : late;
  }

  return {
    zone,
    toWall: (time) => time + offsetAt(time),
    toInstant(wall, second = false) {
      const early = offsetAt(wall - DAY_MS);
      const late = offsetAt(wall + DAY_MS);
      if (early === late) return wall - early;
      const fitsEarly = offsetAt(wall - early) === early;
      const fitsLate = offsetAt(wall - late) === late;
      return wall - (fitsLate && (second || !fitsEarly) ? late : early);
    },
  };
});
