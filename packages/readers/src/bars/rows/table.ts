import { InputError } from '@bellwether/core-math';
import { type Bar, plural } from '@bellwether/market';
import type { TimeReading } from '../../tables/cells/time.js';
import { FILE_LIMITS } from '../../tables/limits.js';

const COLUMNS = ['time', 'dayFirst', 'open', 'high', 'low', 'close', 'volume', 'line', 'isWall'] as const;

/**
 * A file's rows in its own order, one typed array a column. They are all held because the zone, the stamp and
 * the order of day and month may show only at the end, and as objects they would take three times the memory.
 */
export class Table {
  length = 0;
  /** As written at first. The steps in timing/ rewrite it, until it is the instant at which each row starts. */
  time = new Float64Array(0);
  /** The time if dates such as 03/04/2026 turn out to be day first. */
  dayFirst = new Float64Array(0);
  open = new Float64Array(0);
  high = new Float64Array(0);
  low = new Float64Array(0);
  close = new Float64Array(0);
  volume = new Float64Array(0);
  line = new Uint32Array(0);
  /** 1 where the time has no zone. */
  isWall = new Uint8Array(0);

  add(line: number, { kind, time, dayFirst }: TimeReading, values: Omit<Bar, 'time'>): void {
    if (this.length === this.time.length) this.grow();
    const row = this.length++;
    this.time[row] = time;
    this.dayFirst[row] = dayFirst;
    this.open[row] = values.open;
    this.high[row] = values.high;
    this.low[row] = values.low;
    this.close[row] = values.close;
    this.volume[row] = values.volume;
    this.line[row] = line;
    this.isWall[row] = Number(kind === 'wall' || kind === 'date');
  }

  /** Drops the spare room, so that each column is as long as the table. */
  trim(): void {
    for (const name of COLUMNS) Object.assign(this, { [name]: this[name].subarray(0, this.length) });
  }

  /** A copy of several tables, end to end. */
  static joining(tables: readonly Table[]): Table {
    const joined = new Table();
    for (const table of tables) {
      while (joined.time.length < joined.length + table.length) joined.grow();
      for (const name of COLUMNS) joined[name].set(table[name], joined.length);
      joined.length += table.length;
    }
    joined.trim();
    return joined;
  }

  remove(rows: ReadonlySet<number>): void {
    for (const name of COLUMNS)
      Object.assign(this, { [name]: this[name].filter((_, row) => !rows.has(row)) });
    this.length -= rows.size;
  }

  /** The rows' indices, oldest first. Rows of the same time keep the file's order. */
  chronological(): Uint32Array {
    const { time } = this;
    const rows = new Uint32Array(this.length);
    let isSorted = true;
    for (let row = 1; row < rows.length; row++) {
      rows[row] = row;
      isSorted &&= time[row - 1] <= time[row];
    }
    return isSorted ? rows : rows.sort((a, b) => time[a] - time[b] || a - b);
  }

  private grow(): void {
    if (this.time.length >= FILE_LIMITS.rows) {
      throw new InputError(
        `The file is over the limit of ${plural(FILE_LIMITS.rows, 'row')}. Split it by date.`,
      );
    }
    const capacity = Math.min(FILE_LIMITS.rows, Math.max(1024, 2 * this.time.length));
    for (const name of COLUMNS) {
      const Column = this[name].constructor as Float64ArrayConstructor;
      const wider = new Column(capacity);
      wider.set(this[name]);
      Object.assign(this, { [name]: wider });
    }
  }
}
