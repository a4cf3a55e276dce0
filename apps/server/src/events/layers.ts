import { groupBy } from '@bellwether/core-math';
import { eventKey, type Calendar, type MarketEvent } from '@bellwether/market';

// Events are kept in layers, by where they came from, so that a file or a feed can replace its own and touch no other.

/** Each wins over those before it. */
const SOURCES = ['feed', 'file', 'post'] as const;

export type EventSource = (typeof SOURCES)[number];

/** All posts are one layer, so that a request is stored whole. A file's and a feed's have one for each symbol. */
export type Layer = 'post' | `${'feed' | 'file'}:${string}`;

export const layerOf = (source: 'feed' | 'file', symbol = ''): Layer => `${source}:${symbol}`;

export type CalendarFor = (symbol: string | undefined) => Calendar;

export interface KeptEvent extends MarketEvent {
  /** Among the posts: a copy of a file's or a feed's event, which hides it for as long as it is unchanged. */
  readonly withdrawn?: boolean;
}

export interface SourcedEvent extends MarketEvent {
  readonly source: EventSource;
}

/** A projection may miss the real ex-date by a week or two, and monthly dividends are further apart than this. */
const PROJECTION_SLACK_MS = 21 * 86_400_000;

/** Drops the projected dividend that each of a user's own stands for. */
function withoutDoubles(events: readonly SourcedEvent[]): SourcedEvent[] {
  const doubles = new Set<SourcedEvent | undefined>();
  const projections = events.filter(({ projected }) => projected);
  const bySymbol = groupBySymbol(projections);
  for (const own of events.filter(({ kind, source }) => kind === 'dividend' && source !== 'feed')) {
    const gap = ({ time }: MarketEvent): number => Math.abs(time - own.time);
    const near = (bySymbol.get(own.symbol) ?? []).filter((each) => gap(each) <= PROJECTION_SLACK_MS);
    doubles.add(near.sort((a, b) => gap(a) - gap(b)).at(0));
  }
  return events.filter((event) => !doubles.has(event));
}

/** The last item with each key, in the order of those. */
export function lastOfEach<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item> {
  const last = new Map<string, Item>();
  for (const item of items) {
    const key = keyOf(item);
    last.delete(key);
    last.set(key, item);
  }
  return last;
}

/** What three layers come to: the feed's, the file's, then the posts as they came. Of two that clash, the engine takes the later. */
export function inForce(
  layers: Record<EventSource, readonly KeptEvent[]>,
  calendarFor: CalendarFor,
): SourcedEvent[] {
  const keyOf = (event: MarketEvent): string => eventKey(event, calendarFor(event.symbol));
  const whole = (event: MarketEvent): string => [keyOf(event), event.value, event.projected].join();
  const hidden = new Set(layers.post.filter(({ withdrawn }) => withdrawn).map(whole));
  const shown = SOURCES.flatMap((source) =>
    layers[source]
      .filter((event) => (source === 'post' ? !event.withdrawn : !hidden.has(whole(event))))
      .map((event) => ({ ...event, source })),
  );
  return withoutDoubles([...lastOfEach(shown, keyOf).values()]);
}

export function groupBySymbol<Event extends { readonly symbol?: string | null }>(
  events: readonly Event[],
): Map<Event['symbol'], Event[]> {
  return groupBy(events, ({ symbol }) => symbol);
}
