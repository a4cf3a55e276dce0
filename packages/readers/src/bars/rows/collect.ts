import { InputError } from '@bellwether/core-math';
import { excerpt } from '@bellwether/market';
import { isNumber } from '../../tables/cells/number.js';
import { timeFault, type TimeKind, type TimeReading } from '../../tables/cells/time.js';
import { NoRowsError } from '../../tables/errors.js';
import type { Report } from '../../tables/report.js';
import { cellAt, type Row } from '../../tables/rows/row.js';
import { holdsValues, isHeader } from '../columns/header.js';
import { findLayout, type Layout } from '../columns/layout.js';
import type { ReadBarsOptions } from '../options.js';
import { Irregularities } from './irregularities.js';
import { readValues } from './read-values.js';
import { SymbolFilter } from '../columns/symbols.js';
import { Table } from './table.js';

/** A file's rows of one symbol, with times as written. */
export interface Collected {
  readonly table: Table;
  /** The symbol that the file names. */
  readonly symbol: string | undefined;
  readonly layouts: readonly Layout[];
  readonly timeKinds: ReadonlySet<TimeKind>;
}

/** A layout is worked out from this many rows. */
const SAMPLE_ROWS = 200;
const MAX_FOOTER_ROWS = 100;
const MAX_LAYOUTS = 1000;

/** Files joined end to end repeat their header, and may change it. Each new one starts a table with its own layout. */
class Collector {
  private readonly table = new Table();
  private readonly layouts: Layout[] = [];
  private readonly timeKinds = new Set<TimeKind>();
  private readonly symbols: SymbolFilter;
  private readonly irregular: Irregularities;
  private layout: Layout | undefined;
  private sample: Row[] = [];
  /** Rows without a time since the last with one. They are a footer if no other follows. */
  private untimed: Row[] = [];
  private hasBegun = false;

  constructor(
    private readonly options: ReadBarsOptions,
    private readonly report: Report,
  ) {
    this.symbols = new SymbolFilter(options.symbol);
    this.irregular = new Irregularities(report, options.skipBadRows ?? false);
  }

  add(row: Row): void {
    if (this.layout) this.read(row, this.layout);
    else if (this.sample.push(row) >= SAMPLE_ROWS) this.readSample();
  }

  /** Whether the file will be refused, whatever follows. */
  get isHopeless(): boolean {
    return this.irregular.isHopeless;
  }

  finish(): Collected {
    while (this.sample.length > 0) this.readSample();
    this.settleUntimed(true);
    const symbol = this.symbols.settle();
    this.irregular.judge(this.table.length);
    if (this.table.length === 0) {
      throw new NoRowsError('The file holds no bars. Give rows of time, open, high, low, close and volume.');
    }
    this.table.trim();
    return { table: this.table, symbol, layouts: this.layouts, timeKinds: this.timeKinds };
  }

  private readSample(): void {
    const rows = this.sample;
    const firstValues = rows.findIndex(holdsValues);
    const nextHeader = rows.findIndex(
      (row, index) => firstValues >= 0 && index > firstValues && isHeader(row),
    );
    const end = nextHeader < 0 ? rows.length : nextHeader;
    const { layout, body } = findLayout(rows.slice(0, end), this.options, this.report);
    [this.layout, this.sample, this.hasBegun] = [layout, [], false];

    if (!layout && rows.length >= SAMPLE_ROWS) {
      throw new NoRowsError(
        `There is no bar from ${this.report.unit} ${rows[0].line} to ${rows[end - 1].line}. Give rows of time, open, high, low, close and volume.`,
      );
    }
    if (layout && this.layouts.push(layout) > MAX_LAYOUTS) {
      throw new InputError(`The header changes over ${MAX_LAYOUTS} times. Give all rows the same columns.`);
    }
    for (const row of [...(layout ? body : []), ...rows.slice(end)]) this.add(row);
  }

  private read(row: Row, layout: Layout): void {
    const time = layout.time.read(row);
    if (time) this.readTimed(row, time, layout);
    else this.readUntimed(row, layout);
  }

  private readTimed(row: Row, time: TimeReading, layout: Layout): void {
    if (this.untimed.length > 0) this.settleUntimed(!this.hasBegun);
    this.hasBegun = true;

    const symbol = layout.symbol ?? cellAt(row, layout.symbolColumn);
    if (symbol !== '' && !this.symbols.accepts(symbol)) return;
    const reading = readValues(row, layout);
    if (reading.verdict === 'bad') this.irregular.addFault(row.line, reading.fault);
    else if (reading.verdict === 'noTrades') this.irregular.addNoTrades(row.line, time.time || time.dayFirst);
    else if (reading.verdict !== 'sound') this.irregular[reading.verdict].add(row.line);
    if (!('values' in reading)) return;
    this.table.add(row.line, time, reading.values);
    this.timeKinds.add(time.kind);
  }

  private readUntimed(row: Row, layout: Layout): void {
    if (!isHeader(row)) {
      if (this.untimed.push(row) > MAX_FOOTER_ROWS) this.settleUntimed(false);
    } else if (layout.symbol !== undefined || row.cells.join() !== layout.names?.join()) {
      this.settleUntimed(true);
      [this.layout, this.sample] = [undefined, [row]];
    }
  }

  private settleUntimed(isMargin: boolean): void {
    const { layout, irregular } = this;
    for (const row of this.untimed.splice(0)) {
      const written = layout?.time.columns.map((column) => cellAt(row, column)).join(' ') ?? '';
      const hasPrices = [layout?.open, layout?.close].every((column) => isNumber(cellAt(row, column)));
      // A row of totals has prices too, but a word or nothing for its time. pandas heads unnamed columns 0, 1, 2.
      if (hasPrices && (!isMargin || /\d\d/.test(written)))
        irregular.addFault(row.line, `${excerpt(written)} ${timeFault(written)}`);
      else (isMargin ? irregular.margin : irregular.interruptions).add(row.line);
    }
  }
}

/** Reads every row into a table, or refuses the file. */
export async function collect(
  batches: AsyncIterable<Row[]>,
  options: ReadBarsOptions,
  report: Report,
): Promise<Collected> {
  const collector = new Collector(options, report);
  for await (const rows of batches) {
    for (const row of rows) collector.add(row);
    if (collector.isHopeless) break;
  }
  return collector.finish();
}
