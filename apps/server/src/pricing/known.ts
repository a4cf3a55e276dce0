import { mergeInputs, type Inputs } from '@bellwether/engine';
import { BAR_MS, type Bar, type MarketQuotes } from '@bellwether/market';
import { LIMITS } from '@bellwether/protocol';
import type { Ticks } from '../backend.js';
import { applyChange, newestSessions } from '../bar-window.js';
import { calendarOf, isDue, type Listing } from '../listing.js';

/** The newest ticks are enough to tell a wild print from a move. */
export const TICKS_KEPT = 256;

/** All that a symbol's pipeline is a function of. */
export class Known {
  /** What a new pipeline starts from, except for ticks. */
  inputs = mergeInputs([]);
  /** Counts the changes to `inputs`. */
  position = 0;
  tickCount = 0;

  readonly #ticks: Ticks[number][] = [];
  /** Snapshots from a time that the bars have not reached, earliest first. */
  #early: readonly MarketQuotes[] = [];

  constructor(readonly listing: Listing) {}

  /** The end of the newest bar. */
  get time(): number | undefined {
    const newest = this.inputs.bars.at(-1);
    return newest && newest.time + BAR_MS;
  }

  /** Returns what a pipeline may be told now, if anything. */
  add({ bars, events, marketQuotes = [] }: Inputs): Inputs | undefined {
    if (bars) {
      const window = newestSessions(applyChange(this.inputs.bars, { bars }), calendarOf(this.listing));
      this.inputs = { ...this.inputs, bars: window };
    }
    const snapshots = [...this.#early, ...marketQuotes].sort((a, b) => a.time - b.time);
    const due = snapshots.filter(({ time }) => isDue(time, this.listing, this.time));
    this.#early = snapshots.slice(due.length, due.length + LIMITS.earlySnapshots);

    const others = { events, marketQuotes: due };
    if (events || due.length > 0)
      this.inputs = { ...mergeInputs([{ ...this.inputs, bars: [] }, others]), bars: this.inputs.bars };
    else if (!bars) return undefined;
    this.position++;
    return { ...others, bars };
  }

  /** These may end earlier than the bars before them did, so each snapshot must fall due again. */
  replaceBars(bars: readonly Bar[]): void {
    const { events, marketQuotes } = this.inputs;
    this.inputs = { bars: [], events };
    this.#ticks.length = 0;
    this.add({ bars, marketQuotes });
  }

  /** Takes effect at the next `replaceBars`. */
  dropSnapshots(): void {
    this.inputs = { ...this.inputs, marketQuotes: [] };
    this.#early = [];
  }

  addTicks(ticks: Ticks): void {
    const newest = ticks.slice(-TICKS_KEPT);
    this.tickCount += newest.length;
    if (this.#ticks.push(...newest) > 2 * TICKS_KEPT) this.#ticks.splice(0, this.#ticks.length - TICKS_KEPT);
  }

  /** The ticks that have come since `tickCount` was `count`. */
  ticksSince(count: number): Ticks {
    return this.#ticks.slice(Math.max(0, this.#ticks.length - (this.tickCount - count)));
  }
}
