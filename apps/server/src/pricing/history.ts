import { BAR_MS, type Bar } from '@bellwether/feed';
import { ProtocolError, type Chain, type ContractHistory } from '@bellwether/protocol';
import { Observable, type Subscription } from 'rxjs';
import type { Answer, Contract, Update } from '../backend.js';
import { calendarOf } from '../listing.js';
import type { Book } from './book.js';
import type { Recompute } from './recompute.js';

type Point = ContractHistory['points'][number];

/** Adds the point of a one-contract chain, in place of any other at its time. A warming chain has none. */
function withChain(points: readonly Point[], json: string): readonly Point[] {
  const { time, spot, quotes } = JSON.parse(json) as Chain;
  if (time === null || spot === null || quotes.length === 0) return points;
  const [{ price, bid, ask, delta, blackScholes }] = quotes;
  return points
    .filter((point) => point.time !== time)
    .concat({ time, spot, price, bid, ask, delta, blackScholes })
    .sort((a, b) => (a.time < b.time ? -1 : 1));
}

/** The bars before an answer's newest, split at the open of its session. */
function barsBehind({ bars, listing }: Book, { time }: Answer): { before: Bar[]; stretch: Bar[] } {
  if (time === undefined) return { before: [], stretch: [] };
  const newest = time - BAR_MS;
  const { open } = calendarOf(listing).nextSession(newest);
  return {
    before: bars.filter((bar) => bar.time < open),
    stretch: bars.filter((bar) => bar.time >= open && bar.time < newest),
  };
}

/** Whether an answer is for the same bar as the one before it, or for the next bar of the same session. */
function follows(previous: Answer, answer: Answer, stretch: readonly Bar[]): boolean {
  const before = stretch.at(-1);
  return previous.time === answer.time || (before !== undefined && previous.time === before.time + BAR_MS);
}

/**
 * One contract through the newest session. Each live chain adds a point. Whenever a chain does not simply follow the
 * one before it (the first, a session's first, or one after skipped bars), the session so far is recomputed.
 */
export function contractHistory(book: Book, contract: Contract, recompute: Recompute): Observable<Update> {
  const { listing } = book;
  const query = { topic: 'quotes', request: { contracts: [contract] } } as const;

  return new Observable((subscriber) => {
    let newest: Answer | undefined;
    let points: readonly Point[] = [];
    let refill: Subscription | undefined;
    let complete = false;

    function emit(): void {
      if (newest)
        subscriber.next({ ...newest, json: JSON.stringify({ symbol: listing.symbol, complete, points }) });
    }

    function add(json: string): void {
      points = withChain(points, json);
      emit();
    }

    function startAgain(behind: ReturnType<typeof barsBehind>): void {
      refill?.unsubscribe();
      points = [];
      complete = behind.stretch.length === 0;
      if (complete) return;
      refill = recompute({ listing, query, ...behind }).subscribe({
        next: add,
        // The live points are still worth having. The history just never claims to be complete.
        error: () =>
          subscriber.next(new ProtocolError('pricing_failed', 'The session so far could not be recomputed.')),
        complete() {
          complete = true;
          emit();
        },
      });
    }

    function receive(update: Update): void {
      if (update instanceof ProtocolError) {
        subscriber.next(update);
        return;
      }
      const behind = barsBehind(book, update);
      if (!newest || !follows(newest, update, behind.stretch)) startAgain(behind);
      newest = update;
      add(update.json);
    }

    subscriber.add(() => refill?.unsubscribe());
    return book.watch(query).subscribe({ next: receive, error: (error: unknown) => subscriber.error(error) });
  });
}
