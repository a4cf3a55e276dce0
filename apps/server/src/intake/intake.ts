import { BAR_MS, barFault, parseTime, type Bar, type Calendar } from '@bellwether/market';
import { ProtocolError, type PostedBars } from '@bellwether/protocol';
import type { Backend } from '../backend.js';
import { withBars, newestSessions } from '../bar-window.js';
import { messageOf } from '../failure.js';
import {
  calendarOf,
  FEEDS,
  findListing,
  listingOf,
  takesPosts,
  type Listing,
  type Source,
} from '../listing.js';
import type { Span } from '../symbol-input.js';
import type { Telemetry } from '../telemetry.js';
import { KeyedQueue } from '../keyed-queue.js';
import { checkPlausible } from './plausible.js';

export interface IntakeOptions {
  /** What this process's own feed lists its symbols as. With `push`, a post may add a symbol. */
  readonly source: Source | undefined;
  readonly maxSymbols: number;
  readonly now: () => number;
}

export interface Receipt {
  /** Bars that are now stored, whether new, corrected or repeated. */
  readonly accepted: number;
  /** Bars outside the market's hours. */
  readonly ignored: number;
}

const FIELDS = ['open', 'high', 'low', 'close', 'volume'] as const;

function readBar(posted: PostedBars['bars'][number], index: number, calendar: Calendar): Bar {
  try {
    const bar = { ...posted, time: parseTime(posted.time, calendar) };
    const fault = barFault(bar);
    if (fault) throw new Error(`${fault}.`);
    return bar;
  } catch (error) {
    throw new ProtocolError('bad_bar', `bars[${index}]: ${messageOf(error)}`);
  }
}

/** The one door by which bars come in, from a feed or a post. It keeps each symbol's changes in order. */
export class Intake {
  readonly #queue = new KeyedQueue();
  /** Symbols that are on their way into the backend's listings, and count towards the limit already. */
  #joining = 0;

  constructor(
    private readonly backend: Backend,
    private readonly options: IntakeOptions,
    private readonly telemetry: Telemetry,
  ) {}

  /** Takes bars from this process's own feed. */
  take(listing: Listing, bars: readonly Bar[]): Promise<void> {
    return this.#queue.run(listing.symbol, async () =>
      this.#store(listing, await this.#known(listing, bars), bars),
    );
  }

  /** Takes history that must not undo the corrections and withdrawals made since it was written. */
  fillIn(listing: Listing, history: readonly Bar[]): Promise<void> {
    const { symbol } = listing;
    return this.#queue.run(symbol, async () => {
      const [known, withdrawn] = await Promise.all([
        this.#known(listing, history),
        this.backend.withdrawn(symbol),
      ]);
      const stored = new Set(known);
      const window = newestSessions(withBars(history, known), calendarOf(listing));
      const bars = window.filter(
        (bar) => stored.has(bar) || !withdrawn.some(({ from, to }) => from <= bar.time && bar.time <= to),
      );
      if (bars.length < window.length) {
        const count = window.length - bars.length;
        this.telemetry.log.info(
          { symbol, count },
          'bars from --bars stay withdrawn: post them to have them back',
        );
      }
      await this.#store(listing, known, bars);
    });
  }

  /** Takes all of a client's bars, or none. */
  post({ symbol, bars: posted }: PostedBars): Promise<Receipt> {
    return this.#queue.run(symbol, async () => {
      const listing = this.#writable(symbol);
      const calendar = calendarOf(listing);
      const bars = posted
        .map((bar, index) => readBar(bar, index, calendar))
        .filter(({ time }) => calendar.sessionAt(time));

      if (bars.length > 0) {
        const isNew = !this.backend.listings.has(symbol);
        const known = isNew ? [] : await this.#known(listing, bars);
        checkPlausible(known, bars, calendar, this.options.now());
        if (isNew) await this.#join(listing);
        await this.#store(listing, known, bars).catch(async (error: unknown) => {
          if (isNew) await this.#leave(symbol);
          throw error;
        });
      }
      return { accepted: bars.length, ignored: posted.length - bars.length };
    });
  }

  /** Removes posted bars that should never have been there, which no correction can do, and counts them. */
  withdraw(symbol: string, span: Span): Promise<number> {
    return this.#queue.run(symbol, async () => {
      this.#writable(findListing(this.backend.listings, symbol).symbol);
      // The span is remembered, and must not keep out the bars of days to come.
      const from = span.from;
      const to = Math.min(span.to, (await this.#newestTime(symbol)) ?? -Infinity);
      if (from > to) return 0;
      const count = await this.backend.take(symbol, { kind: 'withdrawal', span: { from, to } });
      this.telemetry.log.warn(
        { symbol, from: new Date(from), to: new Date(to), count },
        'bars were withdrawn',
      );
      return count;
    });
  }

  /** Removes a posted symbol. It must have no bars left, so that a slip here loses nothing. */
  remove(symbol: string): Promise<void> {
    return this.#queue.run(symbol, async () => {
      this.#writable(findListing(this.backend.listings, symbol).symbol);
      if ((await this.#newestTime(symbol)) !== undefined)
        throw new ProtocolError(
          'bad_request',
          `${symbol} has bars. Withdraw them first, with DELETE /v1/bars.`,
        );
      await this.backend.unlist(symbol);
      this.telemetry.metrics.feedLag.remove({ symbol });
    });
  }

  async #newestTime(symbol: string): Promise<number | undefined> {
    return (await this.backend.bars(symbol, Infinity)).at(-1)?.time;
  }

  #writable(symbol: string): Listing {
    const { source } = this.options;
    const listing = this.backend.listings.get(symbol) ?? (source && listingOf(symbol, source));
    if (listing && takesPosts(listing)) return listing;
    throw listing
      ? new ProtocolError(
          'read_only',
          `Bars come from the ${listing.feed} feed here. To post them, use --feed push.`,
        )
      : new ProtocolError(
          'unknown_symbol',
          'Only a process that was started with --feed push can add a symbol.',
        );
  }

  async #join(listing: Listing): Promise<void> {
    const { maxSymbols } = this.options;
    if (this.backend.listings.size + this.#joining >= maxSymbols) {
      throw new ProtocolError(
        'limit_exceeded',
        `The server has its limit of ${maxSymbols} symbols (--max-symbols).`,
      );
    }
    this.#joining++;
    await this.backend.list(listing).finally(() => this.#joining--);
  }

  /** Takes a new symbol back when its first bars were refused, unless another process has stored some. */
  async #leave(symbol: string): Promise<void> {
    try {
      if ((await this.#newestTime(symbol)) === undefined) await this.backend.unlist(symbol);
    } catch {
      // The sender is told of the first failure, which has the same cause.
    }
  }

  #known({ symbol }: Listing, bars: readonly Bar[]): Promise<readonly Bar[]> {
    const oldest = bars.reduce((time, bar) => Math.min(time, bar.time), Infinity);
    return this.backend.bars(symbol, oldest);
  }

  /** Stores those of the bars that differ from what is known, so that a repeat costs nothing. */
  async #store({ symbol, feed }: Listing, known: readonly Bar[], incoming: readonly Bar[]): Promise<void> {
    const stored = new Map(known.map((bar) => [bar.time, bar]));
    const bars = withBars([], incoming).filter((bar) =>
      FIELDS.some((field) => bar[field] !== stored.get(bar.time)?.[field]),
    );
    const newest = bars.at(-1);
    if (!newest) return;
    await this.backend.take(symbol, { kind: 'bars', bars });

    const { metrics } = this.telemetry;
    metrics.bars.inc(bars.length);
    if (FEEDS[feed].kind === 'live' && newest.time > (known.at(-1)?.time ?? 0)) {
      metrics.feedLag.set({ symbol }, (this.options.now() - newest.time - BAR_MS) / 1000);
    }
  }
}
