import {
  describeLeftOut,
  formatTime,
  parseExpiry,
  parseTime,
  settlementsOn,
  usableQuotes,
  messagesAt,
  note,
  type Diagnostic,
} from '@bellwether/market';
import { ProtocolError, type PostedMarketQuotes, type PostedTicks } from '@bellwether/protocol';
import type { Backend } from '../backend.js';
import { barsEnd } from '../bar-window.js';
import { messageOf } from '../failure.js';
import { calendarOf, findListing } from '../listing.js';
import { splitByDue } from '../snapshots.js';
import type { Receipt } from './intake.js';

export interface QuotesReceipt extends Receipt {
  /** Why some were ignored, and whether the rest wait for the bars. */
  readonly notes: readonly string[];
  readonly diagnostics?: readonly Diagnostic[];
}

/** How far a sender's clock may run ahead of ours. */
const CLOCK_SKEW_MS = 60_000;

function readField<T>(field: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new ProtocolError('bad_request', `${field}: ${messageOf(error)}`);
  }
}

/** The door by which posted ticks and option quotes come in. A request is taken whole or not at all. */
export class MarketIntake {
  constructor(
    private readonly backend: Backend,
    private readonly now: () => number,
  ) {}

  async postTicks({ symbol, ticks: posted }: PostedTicks): Promise<Receipt> {
    const calendar = calendarOf(findListing(this.backend.listings, symbol));
    const ticks = posted
      .map(({ time, price }, index) => ({
        time: readField(`ticks[${index}]`, () => parseTime(time, calendar)),
        price,
      }))
      // The closing print counts too.
      .filter(({ time }) => calendar.sessionAt(time) ?? calendar.sessionAt(time - 1))
      .sort((a, b) => a.time - b.time);

    // It would keep every true tick out until its time. Only a simulation, whose bars are ahead too, may do that.
    const newest = ticks.at(-1)?.time ?? 0;
    if (newest > this.now() + CLOCK_SKEW_MS && ((await this.#barsEnd(symbol)) ?? 0) <= this.now())
      throw new ProtocolError(
        'bad_request',
        `The tick at ${formatTime(newest)} is in the future. Check its zone.`,
      );
    if (ticks.length > 0) await this.backend.take(symbol, { kind: 'ticks', ticks });
    return { accepted: ticks.length, ignored: posted.length - ticks.length };
  }

  async postQuotes({ symbol, time: stamp, quotes: posted }: PostedMarketQuotes): Promise<QuotesReceipt> {
    const listing = findListing(this.backend.listings, symbol);
    const calendar = calendarOf(listing);
    const time = readField('time', () => parseTime(stamp, calendar));
    const expiries = new Map<string, number>();
    const settlements = settlementsOn(calendar);
    const raw = posted.map(({ root: written, ...quote }, index) => {
      const expiry =
        expiries.get(quote.expiry) ??
        readField(`quotes[${index}]`, () => parseExpiry(quote.expiry, calendar));
      expiries.set(quote.expiry, expiry);
      const root = written?.trim().toUpperCase();
      if (!root) return { ...quote, expiry };
      // On one date SPX settles at the open, and SPXW at the close.
      const settled = quote.expiry.includes(':') ? expiry : settlements(root)(quote.expiry.trim());
      return { ...quote, root, expiry: typeof settled === 'number' ? settled : expiry };
    });
    const { quotes, leftOut } = usableQuotes(raw, time, calendar.market);
    const snapshots = quotes.length > 0 ? [{ time, quotes }] : [];
    const { early } = splitByDue(snapshots, listing, await this.#barsEnd(symbol));
    if (snapshots.length > 0) await this.backend.take(symbol, { kind: 'snapshots', snapshots });

    const unusable = describeLeftOut([leftOut]);
    const diagnostics = [
      ...(unusable ? [note('quotes-left-out', unusable)] : []),
      ...early.map(() => note('quotes-waiting', `They wait for the bars to reach ${formatTime(time)}.`)),
    ];
    return {
      accepted: quotes.length,
      ignored: posted.length - quotes.length,
      notes: messagesAt('note', diagnostics),
      ...(diagnostics.length > 0 && { diagnostics }),
    };
  }

  async #barsEnd(symbol: string): Promise<number | undefined> {
    return barsEnd(await this.backend.bars(symbol, Infinity));
  }
}
