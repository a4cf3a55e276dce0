import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@bellwether/engine';
import { type Bar, type Calendar, type MarketEvent, eventKey, formatTime } from '@bellwether/market';
import { ProtocolError, type ListedEvent } from '@bellwether/protocol';
import { type EventFields, parseEvent } from '@bellwether/readers';
import type { Backend } from '../backend.js';
import { messageOf } from '../failure.js';
import { calendarOf, type Source } from '../listing.js';
import type { Telemetry } from '../telemetry.js';
import { KeyedQueue } from '../keyed-queue.js';
import { checkLimits, respelt, spelling, wrongDividend } from './event-checks.js';
import { groupBySymbol, lastOfEach, layerOf, type KeptEvent, type Layer } from '../events/layers.js';

export interface EventReceipt {
  readonly accepted: number;
  /** Symbols that the server does not have. Their events are kept for when it does. */
  readonly unlisted: readonly string[];
}

const refuse = (index: number, message: string): ProtocolError =>
  new ProtocolError('bad_request', `events[${index}]: ${message}`);

/** The one door by which events come in and go out: from a post, a file or a feed. */
export class EventIntake {
  readonly #queue = new KeyedQueue();

  /** @param source This process's own feed. Its calendar reads the times of events that belong to no listed symbol. */
  constructor(
    private readonly backend: Backend,
    private readonly source: Source | undefined,
    private readonly telemetry: Telemetry,
  ) {}

  /** The events in force: all of them, or those that apply to one symbol. Oldest first, unless in their posted order. */
  async list({ symbol, order }: { symbol?: string; order?: 'time' | 'posted' }): Promise<ListedEvent[]> {
    const ledger = await this.backend.events.read();
    const scopes =
      symbol === undefined ? [...ledger.symbols] : [undefined, spelling(this.backend.listings, symbol)];
    const events = ledger.inForce(scopes, (scope) => this.#calendar(scope));
    if (order !== 'posted') events.sort((a, b) => a.time - b.time);
    return events.map((event) => ({ ...event, time: formatTime(event.time) }));
  }

  /** Takes all of a client's events, or none. */
  async post(posted: readonly EventFields[]): Promise<EventReceipt> {
    checkLimits(posted);
    const events = respelt(this.backend.listings, posted).map((fields, index) => {
      try {
        return parseEvent(fields, this.#calendar(fields.symbol ?? undefined));
      } catch (error) {
        throw refuse(index, messageOf(error));
      }
    });
    const wrong = await wrongDividend(this.backend, events);
    if (wrong) throw refuse(events.indexOf(wrong.event), wrong.fault);

    const incoming = lastOfEach(events, (event) => this.#key(event));
    const named = new Set(events.map(({ symbol }) => symbol));
    const isReplaced = (event: MarketEvent): boolean =>
      named.has(event.symbol) && incoming.has(this.#key(event));
    await this.#amendPosts((posts) => {
      const amended: KeptEvent[] = [...posts.filter((event) => !isReplaced(event)), ...incoming.values()];
      checkLimits(amended.filter(({ withdrawn }) => !withdrawn));
      return amended;
    });
    const symbols = [...named].flatMap((symbol) => symbol ?? []);
    return {
      accepted: events.length,
      unlisted: symbols.filter((symbol) => !this.backend.listings.has(symbol)),
    };
  }

  /** Withdraws one event, wherever it came from, and says whether there was one. */
  async withdraw(named: Omit<EventFields, 'value'>): Promise<boolean> {
    const [fields] = respelt(this.backend.listings, [named]);
    const calendar = this.#calendar(fields.symbol ?? undefined);
    // The value is no part of an event's name, and this one suits every kind.
    const event = parseEvent({ ...fields, value: 0.5 }, calendar);
    const isIt = (other: MarketEvent): boolean =>
      other.symbol === event.symbol && this.#key(other) === this.#key(event);

    const ledger = await this.backend.events.read();
    if (!ledger.inForce([event.symbol], () => calendar).some(isIt)) return false;
    const beneath = [
      ...ledger.get(layerOf('feed', event.symbol)),
      ...ledger.get(layerOf('file', event.symbol)),
    ];
    await this.#amendPosts((posts) => [
      ...posts.filter((other) => !isIt(other)),
      ...beneath.filter(isIt).map((other) => ({ ...other, withdrawn: true })),
    ]);
    this.telemetry.log.warn(
      { symbol: event.symbol, kind: event.kind, at: formatTime(event.time) },
      'an event was withdrawn',
    );
    return true;
  }

  /**
   * Takes `--events` in place of any earlier file's, except for the symbols of a cluster's other feeds that it does not name.
   * @param histories The bars that are about to be stored for each of this feed's own symbols.
   */
  async takeFile(
    written: readonly MarketEvent[],
    histories: ReadonlyMap<string, readonly Bar[]>,
  ): Promise<void> {
    const events = respelt(this.backend.listings, written);
    const wrong = await wrongDividend(this.backend, events, histories);
    if (wrong)
      throw new InputError(`--events: ${wrong.symbol} at ${formatTime(wrong.event.time)}: ${wrong.fault}`);

    const { symbols } = await this.backend.events.read();
    const isOurs = (symbol = ''): boolean => histories.has(symbol) || !this.backend.listings.has(symbol);
    const cleared = [...symbols].filter(isOurs).map((symbol) => [symbol, []] as const);
    const groups = [...cleared, ...groupBySymbol(events)];
    await this.#replace(new Map(groups.map(([symbol, some]) => [layerOf('file', symbol), some])));
  }

  /** Takes all that a provider knows of a symbol, in place of what it reported before. */
  takeReported(symbol: string, events: readonly MarketEvent[]): Promise<void> {
    return this.#replace(new Map([[layerOf('feed', symbol), events.map((event) => ({ ...event, symbol }))]]));
  }

  async #replace(layers: ReadonlyMap<Layer, readonly MarketEvent[]>): Promise<void> {
    const ledger = await this.backend.events.read();
    const changed = [...layers].filter(([layer, events]) => !isDeepStrictEqual(events, ledger.get(layer)));
    if (changed.length > 0) await this.backend.events.replace(new Map(changed));
  }

  #amendPosts(amend: (posts: readonly KeptEvent[]) => readonly KeptEvent[]): Promise<void> {
    return this.#queue.run('post', () => this.backend.events.amendPosts(amend));
  }

  #calendar(symbol = ''): Calendar {
    const { listings } = this.backend;
    const [first = { market: 'nyse', closures: [] } as const] = listings.values();
    return calendarOf(listings.get(symbol) ?? this.source ?? first);
  }

  #key(event: MarketEvent): string {
    return eventKey(event, this.#calendar(event.symbol));
  }
}
