import { endOf } from '@bellwether/forecast';
import type { Model } from '../episodes/model.js';
import { dividendsAfter, eventsBetween } from '../terms/carry.js';
import type { Print } from '../terms/inputs.js';

/** What the stock did from the last bar that had ended by some time, all in today's shares. */
export interface PastPrices {
  /** That bar's close, and each since. */
  readonly closes: readonly Print[];
  /** Past and to come. */
  readonly dividends: readonly { readonly time: number; readonly amount: number }[];
  readonly specials: PastPrices['dividends'];
  /** The shares that one has become. */
  readonly splitRatio: number;
}

/** Undefined if the kept bars begin later. */
export function pastPrices(model: Model, since: number): PastPrices | undefined {
  const { days } = model.history;
  const first = days.findLastIndex(({ bars }) => endOf(bars[0]) <= since);
  if (first < 0) return undefined;
  const all = days
    .slice(first)
    .flatMap(({ bars }) => bars.map((bar) => ({ time: endOf(bar), price: bar.close })));
  const closes = all.slice(all.findLastIndex(({ time }) => time <= since));
  const from = closes[0].time;
  const splitRatio = eventsBetween(model, from, closes[closes.length - 1].time).reduce(
    (ratio, { kind, value = 1 }) => (kind === 'split' ? ratio * value : ratio),
    1,
  );
  const [dividends, specials] = (['dividend', 'special-dividend'] as const).map((kind) =>
    dividendsAfter(model, from, kind).map(({ time, amount }) => ({ time, amount: amount / splitRatio })),
  );
  return { closes, dividends, specials, splitRatio };
}

export function paidBetween(dividends: PastPrices['dividends'], from: number, until: number): number {
  return dividends.reduce((sum, { time, amount }) => (from <= time && time < until ? sum + amount : sum), 0);
}
