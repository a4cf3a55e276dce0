import { InputError } from '@bellwether/core-math';
import { type Diagnostic, type MarketQuotes, formatTime, warning } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { OptionHolding } from '../risk/holdings.js';
import type { Inventory } from '../risk/inventory.js';
import { keptForBar } from '../risk/kept.js';
import { type Leg, legsOf } from '../risk/legs.js';
import { type Attribution, type View, sumOf } from '../risk/risk.js';
import { PluginError } from '../scenarios/plugin-error.js';
import { type OptionThen, asWalked, optionsThen, riskySpot, worthOfGap } from './options-then.js';
import { outlookThen } from './outlook-then.js';
import { type PastPrices, paidBetween, pastPrices } from './past-prices.js';
import { valueAt, walk } from './walk.js';

const PARTS = ['delta', 'gamma', 'theta', 'vega', 'dividends'] as const;

type Parts = Partial<Omit<Attribution, 'other'>>;

/** `other` is whatever the rest leave of the total. */
export function sumAttributions(all: readonly Parts[]): Attribution {
  const sum = (name: keyof Parts): number => sumOf(all, (parts) => parts[name] ?? 0);
  const total = sum('total');
  return {
    total,
    delta: sum('delta'),
    gamma: sum('gamma'),
    theta: sum('theta'),
    vega: sum('vega'),
    dividends: sum('dividends'),
    other: total - sumOf(PARTS, sum),
  };
}

/** Shares held from a price and time until now. */
function ofStock(
  outlook: ReadyOutlook,
  past: PastPrices,
  shares: number,
  from: PastPrices['closes'][number],
): Parts {
  const { time, spot } = presentOf(outlook);
  const delta = shares * (spot - from.price);
  const dividends = shares * paidBetween([...past.dividends, ...past.specials], from.time, time);
  return { total: delta + dividends, delta, dividends };
}

/** An option up to now or its expiry. `remarked` is its Black-Scholes value then, at its volatility then. */
function ofOption(
  outlook: ReadyOutlook,
  then: OptionThen,
  shares: number,
  price: number,
  remarked?: number,
): Parts {
  const { walked, earned, last, momentAt } = then;
  const { time, spot } = presentOf(outlook);
  const end = time <= walked.expiry && time > last.time ? momentAt({ time, price: spot }) : last;
  const step = walk(walked, [last, end]);
  return {
    total: shares * (price - then.price),
    delta: shares * (earned.delta + step.delta),
    gamma: shares * (earned.gamma + step.gamma),
    theta: shares * (earned.theta + step.theta),
    vega: remarked === undefined ? 0 : shares * (remarked - valueAt(walked, end).price),
  };
}

function ofOpenOption(outlook: ReadyOutlook, past: PastPrices, then: OptionThen, leg: Leg): Parts[] {
  const { time, spot } = presentOf(outlook);
  const { shares, price, option, implied } = leg;
  const remarked = asWalked(outlook, leg, time);
  const now = { time, spot: riskySpot(outlook, past, { time, price: spot }, option.expiry), varianceLeft: 1 };
  return [
    ofOption(outlook, then, shares, price, valueAt(remarked, now).price),
    { delta: shares * worthOfGap(remarked, now, (implied?.spot ?? spot) - spot) },
  ];
}

/** What is asked of an attribution. */
export interface Period {
  readonly since: number;
  readonly view: View;
  /** Every snapshot of the market's quotes up to `since`, and perhaps later ones. Default: the outlook's. */
  readonly snapshots?: readonly MarketQuotes[];
}

function startOf(
  outlook: ReadyOutlook,
  past: PastPrices,
  options: readonly OptionHolding[],
  period: Period,
): OptionThen[] | undefined {
  const { since, view } = period;
  if (options.length === 0) return [];
  // An outlook keeps each contract's newest quote alone. What later ones have left of a snapshot gives no true smile.
  const isIntact = outlook.snapshots?.every(({ time }) => time <= since);
  const snapshots = period.snapshots ?? (isIntact ? outlook.snapshots : undefined);
  const key = JSON.stringify([
    'then',
    since,
    view,
    options.map(({ symbol, option }) => `${symbol} ${option.strike}`),
  ]);
  return keptForBar(outlook, key, view === 'model' ? undefined : snapshots, () => {
    const start = outlookThen(outlook, past.closes[0].time);
    const known = view === 'model' ? [] : (snapshots ?? []).filter(({ time }) => time <= since);
    try {
      return start && optionsThen(start, past, options, view, known);
    } catch (error) {
      // Such as an expiry that was then too far off. It must not cost the book today's hedge.
      if (error instanceof InputError && !(error instanceof PluginError)) return undefined;
      throw error;
    }
  });
}

/** What the positions made since a time, had they been held throughout, and why. */
export function attributionOf(
  outlook: ReadyOutlook,
  { settlements, stock }: Pick<Inventory, 'settlements' | 'stock'>,
  legs: readonly Leg[],
  period: Period,
): { attribution?: Attribution; diagnostics: Diagnostic[] } {
  const { since, view } = period;
  const past = keptForBar(outlook, `prices ${since}`, undefined, () => pastPrices(outlook.model, since));
  const expired = settlements.filter(
    ({ holding }) => holding.option.expiry > (past?.closes[0].time ?? since),
  );
  const then = past && startOf(outlook, past, [...legs, ...expired.map(({ holding }) => holding)], period);
  if (!then) {
    const message = `The positions cannot be valued at ${formatTime(since)}, so the attribution leaves them out. That takes a complete session of bars before then.`;
    return { diagnostics: [warning('no-attribution', message, { remedies: [{ option: 'since' }] })] };
  }
  // A price from the market against one from the model would pass their gap off as a profit.
  if (legs.some(({ implied }, index) => !!implied !== then[index].isMarked)) {
    const own = legsOf(
      outlook,
      legs,
      legs.map(({ quote }) => quote),
      'model',
    );
    const message = `The market's quotes do not mark the same options at ${formatTime(since)} and now, so the attribution is of the model's values, not the ${view} view's.`;
    const { attribution } = attributionOf(outlook, { settlements, stock }, own, { since, view: 'model' });
    return { attribution, diagnostics: [warning('attribution-by-model', message)] };
  }

  const open = legs.flatMap((leg, index) => ofOpenOption(outlook, past, then[index], leg));
  const ended = expired.flatMap(({ holding, price, shares, cash }, index) => [
    ofOption(
      outlook,
      then[legs.length + index],
      holding.shares,
      (shares * price + cash) / (holding.shares || 1),
    ),
    ofStock(outlook, past, shares, { time: holding.option.expiry, price }),
  ]);
  const throughout = ofStock(outlook, past, stock - sumOf(expired, ({ shares }) => shares), past.closes[0]);
  return { attribution: sumAttributions([...open, ...ended, throughout]), diagnostics: [] };
}
