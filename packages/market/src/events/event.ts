import type { Calendar } from '../calendar/calendar.js';

export const EVENT_KINDS = ['dividend', 'split', 'earnings', 'fed', 'cpi', 'jobs', 'news'] as const;

export type EventKind = (typeof EVENT_KINDS)[number];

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
