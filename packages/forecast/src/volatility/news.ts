import { type MarketEvent, createCalendar, parseTime } from '@bellwether/market';
import { AFTERMATH_BARS, type Coefficients, NEWS_KINDS, type NewsKind } from './coefficients.js';
import type { Volatility } from './volatility.js';

/** A scheduled event that moves the price by an unknown amount: any but a dividend or a split. */
export interface News extends MarketEvent {
  readonly kind: NewsKind;
  /** From the Fed's schedule, not from the user. */
  readonly assumed?: boolean;
}

const HALF_DAY_MS = 43_200_000;

/** The user's news and the Fed's statements, in order. A user's `fed` event replaces that day's statement. */
export function listNews(events: readonly MarketEvent[], fedDays: readonly string[]): News[] {
  const given = events.filter((event): event is News => NEWS_KINDS.some((kind) => kind === event.kind));
  const newYork = createCalendar('nyse');
  const statements = [...new Set(fedDays)]
    .map((date): News => ({ kind: 'fed', time: parseTime(`${date}T14:00`, newYork), assumed: true }))
    .filter(
      ({ time }) => !given.some((own) => own.kind === 'fed' && Math.abs(own.time - time) < HALF_DAY_MS),
    );
  return [...given, ...statements].sort((a, b) => a.time - b.time);
}

export function newsBetween(news: readonly News[], from: number, until: number): News[] {
  return news.filter(({ time }) => from <= time && time < until);
}

/** `move` in the coefficients is for a symbol whose usual day has this deviation. */
const REFERENCE_DAY = 0.02;
/** The mean size of a night or of an event's move, in deviations: their tails are fatter than a normal's (0.80). */
export const MEAN_SIZE = 0.73;
/** The pooled move and aftermath weigh as much as this many of a symbol's own events. */
const PRIOR_EVENTS = { move: 2, aftermath: 0.5 };
/** No one event counts as more than this many times the pooled one. */
const MAX_RATIO = 4;
/** A `value` scales the aftermath with the move, up to this factor. */
const MAX_AFTERMATH_SCALE = 2;

/** How a symbol's past event compared with the pooled one: in the size of its move, or in its aftermath's excess variance. */
export interface Precedent {
  readonly kind: NewsKind;
  readonly of: keyof typeof PRIOR_EVENTS;
  readonly ratio: number;
}

function ownScale({ precedents }: Volatility, kind: NewsKind, of: Precedent['of']): number {
  const own = precedents.filter((each) => each.kind === kind && each.of === of);
  const sum = own.reduce((total, { ratio }) => total + Math.min(Math.max(ratio, 0), MAX_RATIO), 0);
  return (sum + PRIOR_EVENTS[of]) / (own.length + PRIOR_EVENTS[of]);
}

/** The deviation of an ordinary day, night included, over months. */
export function usualDay({ averages, sessionBars, nightBars }: Volatility): number {
  return Math.sqrt(averages.variance.value * (sessionBars + nightBars));
}

export function pooledMove({ move, elasticity }: { move: number; elasticity: number }, day: number): number {
  return day > 0 ? move * (day / REFERENCE_DAY) ** elasticity : 0;
}

/** The raised volatility after an event: `scale` times its kind's excess, from the step that ends at `bars`. */
export interface Aftermath {
  readonly kind: NewsKind;
  readonly scale: number;
  readonly bars: number;
}

export interface SizedNews {
  readonly event: News;
  /** The deviation of its log move, which comes on top of its step's ordinary one. */
  readonly value: number;
  readonly aftermathScale: number;
}

export function sizeNews(volatility: Volatility, event: News): SizedNews {
  const { kind, assumed, time } = event;
  const { calendar, averages, nightBars } = volatility;
  const inSession = calendar.sessionAt(time) && calendar.sessionAt(time - 1);
  const ordinary = averages.variance.value * (inSession ? 1 : nightBars);
  const pooled = pooledMove(volatility.coefficients.events[kind], usualDay(volatility));
  // Past moves were seen with the ordinary move in them.
  const whole = ownScale(volatility, kind, 'move') ** 2 * (pooled ** 2 + ordinary);
  const believed = assumed ? volatility.clustering : 1;
  const estimate = believed * Math.sqrt(Math.max(whole - ordinary, pooled ** 2 / MAX_RATIO ** 2));
  const value = event.value ?? estimate;
  // The hours after a Fed statement are over before a market that was closed for it opens.
  if (kind === 'fed' && !inSession) return { event, value, aftermathScale: 0 };
  const stated = estimate > 0 ? Math.min(value / estimate, MAX_AFTERMATH_SCALE) : 1;
  return { event, value, aftermathScale: believed * stated * ownScale(volatility, kind, 'aftermath') };
}

export function isOver({ bars }: Aftermath, now: number): boolean {
  return now - bars >= AFTERMATH_BARS[AFTERMATH_BARS.length - 1];
}

/** The mean factor by which past events raise the variance of the `span` bars after bar number `from`. */
export function aftermathFactor(
  { events }: Coefficients,
  aftermaths: readonly Aftermath[],
  from: number,
  span: number,
): number {
  let excess = 0;
  for (const { kind, scale, bars } of aftermaths) {
    for (let lag = from + 1 - bars; lag <= from + span - bars; lag++) {
      const window = AFTERMATH_BARS.findIndex((end) => lag <= end);
      if (window >= 0) excess += scale * (events[kind].aftermath[window] - 1);
    }
  }
  return 1 + excess / span;
}

/** The news still to come before `until`, each with the `value` that the paths use. */
export function newsBefore(
  { time, volatility }: { time: number; volatility: Volatility },
  until: number,
): MarketEvent[] {
  return newsBetween(volatility.news, time, until).map((event) => ({
    ...(event.symbol !== undefined && { symbol: event.symbol }),
    kind: event.kind,
    time: event.time,
    value: sizeNews(volatility, event).value,
  }));
}
