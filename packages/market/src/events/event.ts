import type { Calendar } from '../calendar/calendar.js';
import { DAY_MS } from '../calendar/days.js';

/** These have an ex-date and a known size. Listed strikes are lowered by a special dividend, and not by another. */
const CORPORATE_ACTIONS = ['dividend', 'special-dividend', 'split'] as const;

export const EVENT_KINDS = [...CORPORATE_ACTIONS, 'earnings', 'fed', 'cpi', 'jobs', 'news'] as const;

export type EventKind = (typeof EVENT_KINDS)[number];

export function isCorporateAction(kind: EventKind): boolean {
  return CORPORATE_ACTIONS.some((action) => action === kind);
}

/** Whether it is one company's own, as against news that may move every symbol. */
export function isOfCompany(kind: EventKind): boolean {
  return kind === 'earnings' || isCorporateAction(kind);
}

/** Whether it pays cash to those who hold the stock. */
export function isDividend(kind: EventKind): boolean {
  return kind === 'dividend' || kind === 'special-dividend';
}

/** Something scheduled that moves a price. Its symbol, kind and time name it: a repeat replaces. */
export interface MarketEvent {
  /** Left out: every symbol. */
  readonly symbol?: string;
  readonly kind: EventKind;
  /**
   * Epoch milliseconds. It first shows in the earliest bar that ends after this. An ex-date, a split and `bmo` are at
   * their session's open, and `amc` at its close, so all of them fall in a night.
   */
  readonly time: number;
  /** A dividend's cash per share, a split's new shares for one old, or else the deviation of the log move. */
  readonly value?: number;
  /** A dividend that has not been declared, and is expected from last year's. */
  readonly projected?: boolean;
}

/**
 * Events with one key are the same. A company reports once a day, so "amc" and 16:05 are one report, and counting both
 * would double its variance.
 */
export function eventKey({ symbol = '', kind, time }: MarketEvent, calendar: Calendar): string {
  return [symbol, kind, kind === 'earnings' ? calendar.nextSession(time).date : time].join('\n');
}

/** Two of a kind this many days apart or fewer are one whose date moved. Some funds pay every week. */
const LEAST_DAYS_APART: Partial<Record<EventKind, number>> = {
  earnings: 21,
  dividend: 4,
  'special-dividend': 14,
  split: 14,
};

/** Whether two events of one symbol cannot both be real. */
export function isSameEvent(a: MarketEvent, b: MarketEvent): boolean {
  // The clocks may change between them.
  const days = Math.round(Math.abs(a.time - b.time) / DAY_MS);
  if (a.kind === b.kind) return days <= (LEAST_DAYS_APART[a.kind] ?? -1);
  // One source calls a payment special, and another does not.
  return isDividend(a.kind) && isDividend(b.kind) && days === 0 && a.value === b.value;
}
