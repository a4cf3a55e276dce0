import { isDeepStrictEqual } from 'node:util';
import type { Calendar, MarketEvent } from '@bellwether/market';
import { distinctUntilChanged, filter, map, startWith, Subject, type Observable } from 'rxjs';
import { calendarOf, type Listing } from '../listing.js';
import { groupBySymbol, inForce, layerOf, type KeptEvent, type Layer, type SourcedEvent } from './layers.js';

/** This process's copy of the stored events. Where a symbol is undefined, it stands for the events of every symbol. */
export class Ledger {
  readonly #layers = new Map<Layer, readonly KeptEvent[]>();
  readonly #changed = new Subject<ReadonlySet<string | undefined>>();
  #posts = groupBySymbol<KeptEvent>([]);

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
    if (layer === 'post') this.#posts = groupBySymbol(events);
    this.#changed.next(touched);
  }

  /** One symbol's own events, oldest first. */
  inForce(symbol: string | undefined, calendar: Calendar): SourcedEvent[] {
    const feed = this.get(layerOf('feed', symbol));
    const file = this.get(layerOf('file', symbol));
    return inForce({ feed, file, post: this.#posts.get(symbol) ?? [] }, calendar);
  }

  /** All that applies to a symbol, now and after each change. */
  watch(listing: Listing): Observable<MarketEvent[]> {
    const scopes = [undefined, listing.symbol];
    const applying = (): MarketEvent[] =>
      scopes
        .flatMap((scope) => this.inForce(scope, calendarOf(listing)))
        .sort((a, b) => a.time - b.time)
        .map(withoutSource);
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
