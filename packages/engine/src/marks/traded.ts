import { BAR_MS } from '@bellwether/market';
import type { Model } from '../episodes/model.js';

/** Free option quotes are about a quarter of an hour older than their stamp. */
const MOST_DELAY_MS = 25 * 60_000;

/** Where the stock traded about the time of some quotes. */
export interface Traded {
  /** The end of the last bar that began before them. */
  readonly end: number;
  readonly close: number;
  /** The price in that range that is nearest to this one. */
  nearest(price: number): number;
}

export function tradedAt({ history }: Model, time: number): Traded | undefined {
  const bars =
    history.days.findLast((day) => day.bars[0].time < time)?.bars.filter((bar) => bar.time < time) ?? [];
  const last = bars.at(-1);
  if (!last) return undefined;
  const recent = bars.filter((bar) => bar === last || bar.time >= time - MOST_DELAY_MS);
  const low = Math.min(...recent.map((bar) => bar.low));
  const high = Math.max(...recent.map((bar) => bar.high));
  return {
    end: last.time + BAR_MS,
    close: last.close,
    nearest: (price) => Math.min(Math.max(price, low), high),
  };
}
