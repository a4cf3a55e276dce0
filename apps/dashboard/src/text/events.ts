import type { Chain } from '@bellwether/protocol';
import { grouped, percent } from './format.js';
import { dateLabel, wallClock, wallSeconds } from './time.js';

type MarketEvent = NonNullable<Chain['events']>[number];

const NAMES: Partial<Record<string, string>> = {
  fed: 'Fed',
  cpi: 'CPI',
  'special-dividend': 'Special dividend',
};

function describe({ kind, time, value, projected }: MarketEvent, zone: string): string {
  const name = NAMES[kind] ?? kind.charAt(0).toUpperCase() + kind.slice(1);
  const date = dateLabel(time, zone);
  const amount = value === undefined ? '' : grouped(value, 4);
  if (kind.endsWith('dividend')) return `${projected ? 'Projected dividend' : name} ${amount}, ex ${date}`;
  if (kind === 'split') return `${name} ${amount} for 1, ${date}`;
  return `${name} ${date} ${wallClock(wallSeconds(time, zone))}${value ? `, ±${percent(value)}` : ''}`;
}

/** Such as "Earnings Jan 29 16:00, ±5.0%". One at the expiry's own close comes too late for it. */
export function eventsBefore({ events = [] }: Chain, expiry: string, zone: string): string[] {
  return events.filter(({ time }) => time < expiry).map((event) => describe(event, zone));
}
