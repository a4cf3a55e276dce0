import { type Calendar, type Session, DAY_MS, HOUR_MS } from '@bellwether/market';
import type { Table } from '../rows/table.js';

/** When a file's rows and volume fall, on the clock that its times are on. Ranges include `from` and not `to`. */
export class Activity {
  readonly first: number;
  readonly last: number;
  private readonly times: Float64Array;
  private readonly volumeBefore: Float64Array;

  /** `rows` are indices into the table, oldest first, and there is at least one. */
  constructor(table: Table, rows: Uint32Array) {
    this.times = new Float64Array(rows.length);
    this.volumeBefore = new Float64Array(rows.length + 1);
    // With no volume at all, the rows themselves still show the hours.
    const hasVolume = rows.some((row) => table.volume[row] > 0);
    for (let index = 0; index < rows.length; index++) {
      this.times[index] = table.time[rows[index]];
      this.volumeBefore[index + 1] = this.volumeBefore[index] + (hasVolume ? table.volume[rows[index]] : 1);
    }
    [this.first, this.last] = [this.times[0], this.times[rows.length - 1]];
  }

  rows(from: number, to: number): number {
    return this.rowsBefore(to) - this.rowsBefore(from);
  }

  volume(from: number, to: number): number {
    return this.volumeBefore[this.rowsBefore(to)] - this.volumeBefore[this.rowsBefore(from)];
  }

  /** Whether rows fall in more hours of the day than a US stock's longest, 04:00 to 20:00, can cover. */
  isRoundTheClock(): boolean {
    const hours = new Set<number>();
    for (let index = 0; index < this.times.length;) {
      const hour = Math.floor(this.times[index] / HOUR_MS);
      hours.add(hour % 24);
      index = this.rowsBefore((hour + 1) * HOUR_MS);
    }
    return hours.size > 20;
  }

  /** The sessions that have rows within a day of them, so on any clock. */
  sessions(calendar: Calendar): Session[] {
    const sessions: Session[] = [];
    for (let index = 0, from = -Infinity; index < this.times.length;) {
      const session = calendar.nextSession(Math.max(from, this.times[index] - DAY_MS));
      if (this.rows(session.open - DAY_MS, session.close + DAY_MS) > 0) sessions.push(session);
      from = session.close;
      index = this.rowsBefore(from - DAY_MS);
    }
    return sessions;
  }

  private rowsBefore(time: number): number {
    let low = 0;
    let high = this.times.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
