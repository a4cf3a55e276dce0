import { DAY_MS, HOUR_MS, MINUTE_MS } from '@bellwether/market';
import { zoneNamed } from './zone-names.js';

export interface ClockReading {
  readonly sinceMidnightMs: number;
  /** An offset from UTC in milliseconds, or the name of a zone, if the text gives either. */
  readonly zone?: number | string;
}

const CLOCK = new RegExp(
  [
    String.raw`^(?:[\s,;_T@']|- |at )*`,
    String.raw`(?:(\d\d?)[:.h]([0-5]\d)(?:[:.]([0-5]\d(?:[.,:]\d+)?))?|(\d\d)([0-5]\d)([0-5]\d)?)`,
    String.raw`\s?(?:([ap])\.?m\b\.?)?\s?(.*)$`,
  ].join(''),
  'i',
);

/** An offset settles it, whatever name follows: "-0500 EST", "GMT-0500 (Eastern Standard Time)". */
const OFFSET = /^(?:UTC|GMT)? ?([+−-])([01]?\d)(?::?([0-5]\d))?(?::00)?(?:$|[ [(])/i;

function readZone(text: string): number | string | undefined {
  const offset: (string | undefined)[] | null = OFFSET.exec(text);
  if (!offset) {
    const zone = zoneNamed(text.replace(/^[[(]|[\])]$/g, ''));
    return zone === 'UTC' ? 0 : zone;
  }
  const [, sign, hours = 0, minutes = 0] = offset;
  return (sign === '+' ? 1 : -1) * (+hours * HOUR_MS + +minutes * MINUTE_MS);
}

/** A time of day, as in "9:30", "093000", "4:00 PM ET" or "T14:30:00.000Z". */
export function readClock(text: string): ClockReading | undefined {
  const parts: (string | undefined)[] | null = CLOCK.exec(text);
  if (!parts) return undefined;
  const [hour = '', minute = '', second = '0'] = parts[1] ? parts.slice(1, 4) : parts.slice(4, 7);
  const [half, zoneText] = parts.slice(7);
  if (half && +hour > 12) return undefined;

  const hours = half ? (+hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hour;
  const sinceMidnightMs =
    hours * HOUR_MS + +minute * MINUTE_MS + Math.round(+second.replace(/[,:]/, '.') * 1000);
  const zone = zoneText ? readZone(zoneText) : undefined;
  // A bar that is stamped with its end may read 24:00.
  return sinceMidnightMs > DAY_MS || (zoneText && zone === undefined) ? undefined : { sinceMidnightMs, zone };
}
