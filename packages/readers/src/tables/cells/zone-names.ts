import { memoise } from '@bellwether/core-math';
import { IANAZone } from 'luxon';

/** People write EST all the year round, so a standard time stands for its region. A summer time means what it says. */
const ZONES = new Map(
  Object.entries({
    UTC: 'z utc gmt',
    'America/New_York': 'et est eastern ny',
    'America/Chicago': 'ct cst central',
    'America/Denver': 'mt mst mountain',
    'America/Los_Angeles': 'pt pst pacific',
    'Europe/Berlin': 'cet',
    'Europe/Athens': 'eet',
    'UTC-4': 'edt',
    'UTC-5': 'cdt',
    'UTC-6': 'mdt',
    'UTC-7': 'pdt',
    'UTC+1': 'bst',
    'UTC+2': 'cest',
    'UTC+3': 'eest msk',
    'UTC+8': 'hkt sgt',
    'UTC+9': 'jst kst',
  }).flatMap(([zone, names]) => names.split(' ').map((name) => [name, zone] as const)),
);

const isZone = memoise((name: string) => IANAZone.isValidZone(name), 100);

/** The zone that an abbreviation or an IANA name stands for. */
export function zoneNamed(name: string): string | undefined {
  return (
    ZONES.get(name.toLowerCase()) ??
    (/^[A-Z][A-Za-z]+\/[\w/+-]{3,30}$/.test(name) && isZone(name) ? name : undefined)
  );
}

/** The zone in a label such as "Gmt time", "date_et" or "Time (UTC+2)". */
export function zoneInLabel(label: string): string | undefined {
  const offset = /(?:UTC|GMT) ?([+-]\d\d?(?::\d\d)?)/i.exec(label);
  if (offset) return `UTC${offset[1]}`;
  const words = [...(label.match(/[A-Z]\w+\/[\w/]+/g) ?? []), ...label.split(/[^a-z]+|(?<=[a-z])(?=UTC)/i)];
  return words.map(zoneNamed).find(Boolean);
}
