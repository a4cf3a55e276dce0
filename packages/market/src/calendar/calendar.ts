/** The markets whose calendars are rules. `MarketName` has those that ship as files too. */
export type Market = 'nyse' | 'crypto';

/** From `start` up to `end`, in epoch milliseconds. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** One trading day. Times are epoch milliseconds; `open` is inside the session and `close` is not. */
export interface Session {
  /** The date of the close in the market's zone, as YYYY-MM-DD. */
  readonly date: string;
  readonly open: number;
  readonly close: number;
  /** When nothing trades between the open and the close, as at lunch, in order. */
  readonly breaks?: readonly Period[];
}

export interface Calendar<Name extends string = string> {
  readonly market: Name;
  /** The IANA zone of times that carry no offset. */
  readonly zone: string;
  /** The first and last dates whose holidays it knows. Left out: every date. */
  readonly covers?: { readonly from: string; readonly to: string };
  /**
   * What it was made from, as JSON: equal for equal calendars.
   * @internal
   */
  readonly source?: string;
  /** The session that closes on a date, if there is one. */
  sessionOn(date: string): Session | undefined;
  /** The session that trades at `time`: none before the open, in a break, or from the close. */
  sessionAt(time: number): Session | undefined;
  /** The first session that closes after `time`: the running one, even in a break, or else the next to open. */
  nextSession(time: number): Session;
  /** The last session that closed at or before `time`. */
  previousSession(time: number): Session;
  /** Why a date has no session, such as "a Saturday" or "Good Friday". */
  closureOn(date: string): string | undefined;
}

/** The calendar of a `Market`. `Calendar<string>` is that of any exchange, and is what every function takes. */
export type PublishedCalendar<Name extends string = Market> = Calendar<Name>;
