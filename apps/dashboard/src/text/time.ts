export const BAR_MS = 300_000;

const STYLES = {
  day: { weekday: 'short', month: 'short', day: 'numeric' },
  date: { month: 'short', day: 'numeric' },
  moment: {
    month: 'short',
    day: 'numeric',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    timeZoneName: 'short',
  },
  offset: { timeZoneName: 'longOffset' },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

/** Making a formatter costs far more than using one. */
const formatters = new Map<string, Intl.DateTimeFormat>();

function format(style: keyof typeof STYLES, zone: string, time: string): string {
  const key = `${style} ${zone}`;
  const formatter =
    formatters.get(key) ??
    new Intl.DateTimeFormat('en-US', { ...STYLES[style], timeZone: zone, hourCycle: 'h23' });
  formatters.set(key, formatter);
  return formatter.format(Date.parse(time));
}

/** Such as "Mar 10, 2026, 11:30 EDT". */
export function momentLabel(time: string, zone: string): string {
  return format('moment', zone, time);
}

/** An expiry's YYYY-MM-DD. Every market served closes on the same date in UTC as in its own zone. */
export function dateOf(expiry: string): string {
  return expiry.slice(0, 10);
}

/** Times on the wire have one format, so they compare as text. */
export function hasExpired(expiry: string, time: string | null | undefined): boolean {
  return expiry <= (time ?? '');
}

/** Such as "Fri, Mar 13". */
export function dayLabel(date: string): string {
  return format('day', 'UTC', date);
}

/** Such as "Mar 13". A time needs its zone, and a date none. */
export function dateLabel(time: string, zone = 'UTC'): string {
  return format('date', zone, time);
}

/** Such as "20s", "35m", "4h 30m" or "3d". Undefined if no time passes. */
function span(from: string, to: string): string | undefined {
  const seconds = (Date.parse(to) - Date.parse(from)) / 1000;
  const minutes = Math.round(seconds / 60);
  if (seconds < 60) return seconds > 0 ? `${Math.ceil(seconds)}s` : undefined;
  if (minutes >= 1440) return `${Math.round(minutes / 1440)}d`;
  return minutes < 60 ? `${minutes}m` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** Calendar time to an expiry. */
export function timeLeft(time: string, expiry: string): string {
  return span(time, expiry) ?? 'expired';
}

/** How long before spot a market quote was seen, which holds in a replay too. If not before, its time of day. */
export function age(quotedAt: string, spotTime: string, zone: string): string {
  const passed = span(quotedAt, spotTime);
  return passed ? `${passed} ago` : `at ${wallClock(wallSeconds(quotedAt, zone))}`;
}

/** Epoch seconds, moved so that they read in UTC as the zone's wall clock. The charts know no zones. */
export function wallSeconds(time: string, zone: string): number {
  const offset = /GMT([+-]\d\d:\d\d)/.exec(format('offset', zone, time))?.[1] ?? 'Z';
  const offsetMs = -Date.parse(`1970-01-01T00:00${offset}`);
  return (Date.parse(time) + offsetMs) / 1000;
}

/** The YYYY-MM-DD of a time, in a zone. */
export function wallDate(time: string, zone: string): string {
  return dateOf(new Date(wallSeconds(time, zone) * 1000).toISOString());
}

/** The HH:MM of `wallSeconds`. */
export function wallClock(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(11, 16);
}
