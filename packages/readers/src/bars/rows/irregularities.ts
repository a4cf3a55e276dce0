import { InputError } from '@bellwether/core-math';
import { DAY_MS, plural } from '@bellwether/market';
import { refusal } from '../../tables/errors.js';
import { type Report, Tally } from '../../tables/report.js';

/** After this many rows that are not bars, the rest of a file is not read. */
const PATIENCE = 10_000;

/** The rows of a file that were not sound bars, and the one place that decides what they mean for the whole. */
export class Irregularities {
  readonly noVolume = new Tally();
  readonly widened = new Tally();
  /** Lines of words above and below the bars, and among them. */
  readonly margin = new Tally();
  readonly interruptions = new Tally();
  private readonly noTrades = new Tally();
  private readonly timesOfNoTrades = new Set<number>();
  private readonly bad = new Tally();
  private firstFault = '';

  constructor(
    private readonly report: Report,
    private readonly skipBadRows: boolean,
  ) {}

  get isHopeless(): boolean {
    return this.interruptions.count + (this.skipBadRows ? 0 : this.bad.count) > PATIENCE;
  }

  addFault(line: number, fault: string): void {
    this.firstFault ||= `${this.report.unit} ${line}: ${fault}`;
    this.bad.add(line);
  }

  addNoTrades(line: number, time: number): void {
    this.noTrades.add(line);
    this.timesOfNoTrades.add(time % DAY_MS);
  }

  /** Refuses the file, or reports what was dropped and mended. */
  judge(rowsKept: number): void {
    const { report, bad, noTrades, noVolume, widened, margin, interruptions } = this;
    const rows = (tally: Tally): string => `${plural(tally.count, 'row')} (${tally.where(report)})`;

    if (bad.count > 0 && !(this.skipBadRows && rowsKept > 0)) {
      const others = bad.count > 1 ? ` At least ${rows(bad)} are bad.` : '';
      const fault = `Bad row at ${this.firstFault}.${others}`;
      throw bad.count > Math.max(2, rowsKept)
        ? refusal(`${fault} Check the header, or name the columns.`, { option: 'columns' })
        : refusal(`${fault} Correct the file, or have bad rows dropped.`, { option: 'skipBadRows' });
    }
    if (this.isHopeless) {
      throw new InputError(`At least ${rows(interruptions)} among the bars are not bars. Remove them.`);
    }
    if (widened.count > Math.max(3, rowsKept / 5)) {
      throw refusal(
        `The open or close lies outside the high and low in ${rows(widened)}. ` +
          'Check that all four prices are adjusted alike, or name the columns.',
        { option: 'columns' },
      );
    }

    if (bad.count > 0)
      report.warn('bad-rows', `Dropped ${rows(bad)} as bad. The first is at ${this.firstFault}.`);
    // Empty rows at the same times day after day are a pause in trading, such as lunch.
    const arePauses = noTrades.count >= 2 * this.timesOfNoTrades.size;
    if (noTrades.count > 0)
      report[arePauses ? 'note' : 'warn'](
        'empty-rows',
        `Dropped ${rows(noTrades)} with no trades and no real prices.`,
      );
    if (noVolume.count > 0 && noVolume.count < rowsKept)
      report.warn('repaired-rows', `Took an empty volume as 0 in ${rows(noVolume)}.`);
    if (widened.count > 0)
      report.warn(
        'repaired-rows',
        `Widened the high or low to take in the open and close in ${rows(widened)}.`,
      );
    if (interruptions.count > 0)
      report.warn('skipped-text', `Skipped text among the bars (${interruptions.where(report)}).`);
    if (margin.count > 0) report.note('skipped-text', `Skipped a title or footer (${margin.where(report)}).`);
  }
}
