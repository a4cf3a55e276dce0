import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '@bellwether/core-math';
import type { MarketEvent } from '@bellwether/market';
import { distinctUntilChanged, filter, map, startWith, Subject, type Observable } from 'rxjs';
import { calendarOf, type Listing } from '../listing.js';
import {
  inForce,
  layerOf,
  type CalendarFor,
  type KeptEvent,
  type Layer,
  type SourcedEvent,
} from './layers.js';

/** This process's copy of the stored events. Where a symbol is undefined, it stands for the events of every symbol. */
export class Ledger {
  readonly #layers = new Map<Layer, readonly KeptEvent[]>();
  readonly #changed = new Subject<ReadonlySet<string | undefined>>();
  #posts = new Map<string | undefined, { event: KeptEvent; order: number }[]>();

  /** The symbols that have any event, in force or not. */
  get symbols(): Set<string | undefined> {
    return new Set([...this.#layers.values()].flat().map(({ symbol }) => symbol));
  }

  get(layer: Layer): readonly KeptEvent[] {
    return this.#layers.get(layer) ?? [];
  }

  set(layer: Layer, events: readonly KeptEvent[]): void {
    const touched = new Set([...this.get(layer), ...events].map(({ symbol }) => symbol));
    this.#layers.set(layer, events);
    if (layer === 'post')
      this.#posts = groupBy(
        events.map((event, order) => ({ event, order })),
        ({ event }) => event.symbol,
      );
    this.#changed.next(touched);
  }

  /** The events of some symbols, in their order of precedence. */
  inForce(scopes: readonly (string | undefined)[], calendarFor: CalendarFor): SourcedEvent[] {
    const [feed, file] = (['feed', 'file'] as const).map((source) =>
      scopes.flatMap((scope) => this.get(layerOf(source, scope))),
    );
    const post = scopes
      .flatMap((scope) => this.#posts.get(scope) ?? [])
      .sort((a, b) => a.order - b.order)
      .map(({ event }) => event);
    return inForce({ feed, file, post }, calendarFor);
  }

  /** All that applies to a symbol, now and after each change. */
  watch(listing: Listing): Observable<MarketEvent[]> {
    const scopes = [undefined, listing.symbol];
    const applying = (): MarketEvent[] => this.inForce(scopes, () => calendarOf(listing)).map(withoutSource);
    return this.#changed.pipe(
      filter((touched) => scopes.some((scope) => touched.has(scope))),
      startWith(undefined),
      map(applying),
      distinctUntilChanged((a, b) => isDeepStrictEqual(a, b)),
    );
  }
}

function withoutSource(event: SourcedEvent): MarketEvent {
  const copy: MarketEvent & { source?: unknown } = { ...event };
  delete copy.source;
  return copy;
}
