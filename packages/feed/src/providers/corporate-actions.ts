import { groupBy } from '@bellwether/core-math';
import {
  type Calendar,
  type Diagnostic,
  type MarketEvent,
  HOUR_MS,
  dayOfDate,
  parseTime,
  someOf,
  warning,
} from '@bellwether/market';
import { projectDividends } from './project-dividends.js';
import type { CorporateAction, PricedAction, UnpricedAction } from './provider.js';

/** All that a provider knows of a symbol's dividends and splits, oldest first. It replaces the list before it. */
export interface SymbolEvents {
  readonly symbol: string;
  readonly events: readonly MarketEvent[];
  /** Only if something that moves the price was left out, or is in doubt. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** How long an action matters: while its night is in the model's history, or for as long as it would be projected. */
const MATTERS_DAYS = { once: 90, recurring: 370 };

const decimalsOf = (value: number): number => String(value).split('.').at(1)?.length ?? 0;

/** One payment can come in two rows, as 0.092 and 0.0916667. */
function isRoundingOf(rough: number, exact: number): boolean {
  const lastPlace = 10 ** -Math.max(decimalsOf(rough), 2);
  return Math.abs(rough - exact) <= Math.max(Math.min(lastPlace / 2, exact / 10), exact / 200);
}

function withoutRepeats(rows: readonly PricedAction[]): PricedAction[] {
  return rows
    .toSorted((a, b) => decimalsOf(b.value) - decimalsOf(a.value))
    .filter((row, at, sorted) => !sorted.slice(0, at).some(({ value }) => isRoundingOf(row.value, value)));
}

/** A kind and a time name an event, so the payments of one day are one. */
function toEvents(symbol: string, actions: readonly PricedAction[], calendar: Calendar): MarketEvent[] {
  const timeOf = ({ date }: PricedAction): number => calendar.nextSession(parseTime(date, calendar)).open;
  const days = groupBy(actions, (action) => `${action.kind} ${timeOf(action)}`);
  return Array.from(days.values(), ([first, ...rest]) => ({
    symbol,
    kind: first.kind,
    time: timeOf(first),
    value: rest.reduce((all, { value }) => (first.kind === 'split' ? all * value : all + value), first.value),
  }));
}

function leftOutWarnings(symbol: string, actions: readonly UnpricedAction[], today: string): Diagnostic[] {
  const matters = ({ date = today, recurs }: UnpricedAction): boolean =>
    dayOfDate(today) - dayOfDate(date) <= MATTERS_DAYS[recurs ? 'recurring' : 'once'];
  return Array.from(
    groupBy(actions.filter(matters), ({ what }) => what),
    ([what, some]) => {
      const dates = [...new Set(some.map(({ date }) => date ?? 'no date'))].sort().reverse();
      return warning(
        'action-left-out',
        `${symbol} has ${what} (${someOf(dates)}), which was left out though it moves the price. ` +
          'Prices across such a date may be wrong, unless you give it as an event of your own.',
        { symbol },
      );
    },
  );
}

/** For the distinct payments of one kind on a day to come. */
function doubtsOf(symbol: string, payments: readonly PricedAction[]): Diagnostic[] {
  const [{ kind, date, oneOff }] = payments;
  const amounts = payments.map(({ value }) => value).join(' and ');
  const doubt = (message: string): Diagnostic[] => [warning('action-in-doubt', message, { symbol })];
  if (payments.length > 1)
    return doubt(
      `${symbol} has more than one ${kind} on ${date}: ${amounts}. All count, so check that none is a repeat.`,
    );
  if (!oneOff) return [];
  return doubt(
    `${symbol} pays a one-off dividend of ${amounts} on ${date}, which is taken as ordinary. If strikes are lowered by it, it is a special-dividend.`,
  );
}

const isSound = ({ date, value }: PricedAction): boolean =>
  dayOfDate(date) > 0 && value > 0 && value < Infinity;

/** The declared events and the projected ones, as of `now`. */
export function toSymbolEvents(
  symbol: string,
  fetched: readonly CorporateAction[],
  calendar: Calendar,
  now: number,
): SymbolEvents {
  // An hour before the open, it is too late to declare a dividend for that day.
  const soon = now + HOUR_MS;
  const { date: today } = calendar.sessionAt(soon) ?? calendar.previousSession(soon);
  const priced = fetched.filter((action) => action.kind !== 'unpriced');
  const days = [...groupBy(priced.filter(isSound), ({ kind, date }) => `${kind} ${date}`).values()].map(
    withoutRepeats,
  );
  const declared = days.flat();
  const projected = projectDividends(declared, today, calendar);
  const events = [
    ...toEvents(symbol, declared, calendar),
    ...toEvents(symbol, projected, calendar).map((event) => ({ ...event, projected: true })),
  ].sort((a, b) => a.time - b.time);

  const unpriced = fetched.flatMap((action): UnpricedAction[] => {
    if (action.kind === 'unpriced') return [action];
    return isSound(action)
      ? []
      : [{ kind: 'unpriced', date: action.date, what: `a ${action.kind} of ${action.value}` }];
  });
  const diagnostics = [
    ...leftOutWarnings(symbol, unpriced, today),
    ...days.filter(([{ date }]) => date >= today).flatMap((payments) => doubtsOf(symbol, payments)),
  ];
  return { symbol, events, ...(diagnostics.length > 0 && { diagnostics }) };
}
