import { InputError } from '@bellwether/core-math';
import {
  type Diagnostic,
  type MarketEvent,
  DAY_MS,
  formatOptionSymbol,
  formatTime,
  parseTime,
  warning,
} from '@bellwether/market';
import type { Underlying } from '../terms/underlying.js';
import type { Holding } from './holdings.js';

/** A book with no date may have been exported this long ago. */
const RECENT_MS = 7 * DAY_MS;

/** A split or a special dividend that lies between a book and the bars. */
export interface Adjustment {
  readonly event: MarketEvent;
  /** The book is after it and the bars are before, so it is taken back. */
  readonly isUndone: boolean;
}

function actionsOf({ history }: Underlying): MarketEvent[] {
  return history.events.filter(
    ({ kind, value }) => value && (kind === 'split' || kind === 'special-dividend'),
  );
}

/** Brokers restate positions overnight, so a book from the ex-date's morning already shows the new terms. */
function restatedAt({ calendar }: Underlying, { time }: MarketEvent): number {
  return Math.min(time, parseTime(calendar.nextSession(time).date, calendar));
}

/** In the order in which they apply. */
export function adjustmentsBetween(underlying: Underlying, heldAt: number, now: number): Adjustment[] {
  const actions = actionsOf(underlying);
  const isInBook = (event: MarketEvent): boolean => heldAt > restatedAt(underlying, event);
  const since = actions.filter((event) => event.time < now && !isInBook(event));
  const ahead = actions.filter((event) => event.time >= now && isInBook(event)).reverse();
  return [
    ...since.map((event) => ({ event, isUndone: false })),
    ...ahead.map((event) => ({ event, isUndone: true })),
  ];
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/**
 * As the OCC adjusts contracts. After a split by a whole number there are that many more, at a strike rounded to the
 * cent. After any other, a contract covers a different number of shares, which is shown here as a fraction more of them.
 */
function afterAction(holding: Holding, { event, isUndone }: Adjustment, market: string): Holding {
  const { option, entryPrice } = holding;
  const { kind, time, value = 1 } = event;
  const ratio = kind !== 'split' ? 1 : isUndone ? 1 / value : value;
  const lowered = kind === 'split' || !option || option.expiry <= time ? 0 : isUndone ? -value : value;
  if (ratio === 1 && lowered === 0) return holding;
  const scaled = {
    ...holding,
    quantity: tidy(holding.quantity * ratio),
    shares: tidy(holding.shares * ratio),
    entryPrice: entryPrice === undefined ? undefined : entryPrice / ratio,
    listedAs: holding.listedAs ?? { symbol: holding.symbol, quantity: holding.quantity },
  };
  if (!option) return scaled;
  const exact = option.strike / ratio - lowered;
  const isRounded = ratio > 1 && Number.isInteger(ratio) && option.expiry > time;
  const strike = tidy(isRounded ? Math.round(100 * exact) / 100 : exact);
  if (strike <= 0) throw new InputError(`The ${kind} at ${formatTime(time)} leaves it with no strike.`);
  const contract = { ...option.contract, strike };
  const symbol = formatOptionSymbol({ ...contract, strike: Math.round(1000 * strike) / 1000 }, market);
  return { ...scaled, symbol, option: { ...option, strike, contract } };
}

export function adjusted(holding: Holding, adjustments: readonly Adjustment[], market: string): Holding {
  return adjustments.reduce((each, adjustment) => afterAction(each, adjustment, market), holding);
}

function nameOf({ kind, time, value }: MarketEvent): string {
  const what = kind === 'split' ? `split of each share into ${value}` : `special dividend of ${value}`;
  return `the ${what} at ${formatTime(time)}`;
}

const REMEDIES = [{ option: 'heldAt' }];

export function diagnoseAdjustments(adjustments: readonly Adjustment[]): Diagnostic[] {
  return adjustments.map(({ event, isUndone }) =>
    warning(
      'adjusted',
      isUndone
        ? `The book is dated after ${nameOf(event)}, and the bars end before it, so its positions are put back on their old terms.`
        : `The book is from before ${nameOf(event)}, so its positions are adjusted for it. If they already were, give a later time for the book.`,
      { remedies: REMEDIES },
    ),
  );
}

/** For a book with no date, which is taken as it stands at `heldAt`. */
export function diagnoseUndated(underlying: Underlying, heldAt: number, now: number): Diagnostic[] {
  return actionsOf(underlying)
    .filter((event) => event.time < now && now - event.time < RECENT_MS)
    .filter((event) => heldAt > restatedAt(underlying, event))
    .map((event) =>
      warning(
        'maybe-unadjusted',
        `The book has no date, and is taken to be from after ${nameOf(event)}. If it is older, the hedge is wrong: give its time.`,
        { remedies: REMEDIES },
      ),
    );
}
