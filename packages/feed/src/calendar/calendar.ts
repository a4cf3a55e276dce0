export type Market = 'nyse' | 'crypto';

/** One trading day. Times are epoch milliseconds; `open` is inside the session and `close` is not. */
export interface Session {
  /** The date of the close in the market's zone, as YYYY-MM-DD. */
  readonly date: string;
  readonly open: number;
  readonly close: number;
}

export interface Calendar {
  readonly market: Market;
  /** The IANA zone of times that carry no offset. */
  readonly zone: string;
  /** The session that closes on a date, if there is one. */
  sessionOn(date: string): Session | undefined;
  /** The session with `open <= time < close`, if there is one. */
  sessionAt(time: number): Session | undefined;
  /** The first session that closes after `time`: the running one, or else the next to open. */
  nextSession(time: number): Session;
  /** The last session that closed at or before `time`. */
  previousSession(time: number): Session;
  /** Why a date has no session, such as "a Saturday" or "Good Friday". */
  closureOn(date: string): string | undefined;
}
