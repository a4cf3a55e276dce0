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

/** Such as "Mar 13". */
export function dateLabel(date: string): string {
  return format('date', 'UTC', date);
}

/** Calendar time to an expiry, such as "35m", "4h 30m" or "3d". */
export function timeLeft(time: string, expiry: string): string {
  const minutes = Math.round((Date.parse(expiry) - Date.parse(time)) / 60_000);
  if (minutes <= 0) return 'expired';
  if (minutes >= 1440) return `${Math.round(minutes / 1440)}d`;
  return minutes < 60 ? `${minutes}m` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** Epoch seconds, moved so that they read in UTC as the zone's wall clock. The charts know no zones. */
export function wallSeconds(time: string, zone: string): number {
  const offset = /GMT([+-]\d\d:\d\d)/.exec(format('offset', zone, time))?.[1] ?? 'Z';
  const offsetMs = -Date.parse(`1970-01-01T00:00${offset}`);
  return (Date.parse(time) + offsetMs) / 1000;
}

/** The HH:MM of `wallSeconds`. */
export function wallClock(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(11, 16);
}
