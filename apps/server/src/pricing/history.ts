import { BAR_MS, type Bar } from '@bellwether/feed';
import { ProtocolError, type Chain, type ContractHistory } from '@bellwether/protocol';
import {
  catchError,
  connect,
  EMPTY,
  endWith,
  filter,
  map,
  merge,
  of,
  pairwise,
  scan,
  startWith,
  switchMap,
  type Observable,
} from 'rxjs';
import type { Answer, Contract, Update } from '../backend.js';
import { calendarOf } from '../listing.js';
import type { Book } from './book.js';
import type { Recompute } from './recompute.js';

type Point = ContractHistory['points'][number];

interface Session {
  readonly newest: Answer;
  readonly points: readonly Point[];
  readonly complete: boolean;
  readonly fault?: ProtocolError;
}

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
function follows(book: Book, previous: Answer | undefined, answer: Answer): boolean {
  if (!previous) return false;
  const before = barsBehind(book, answer).stretch.at(-1);
  return previous.time === answer.time || (before !== undefined && previous.time === before.time + BAR_MS);
}

/**
 * One contract through the newest session. Each live chain adds a point. Whenever a chain does not simply follow the
 * one before it (the first, a session's first, or one after skipped bars), the session so far is recomputed.
 */
export function contractHistory(book: Book, contract: Contract, recompute: Recompute): Observable<Update> {
  const { listing } = book;
  const query = { topic: 'quotes', request: { contracts: [contract] } } as const;

  function sessionFrom(first: Answer, later: Observable<Answer>): Observable<Update> {
    const { before, stretch } = barsBehind(book, first);
    const start: Session = { newest: first, points: [], complete: stretch.length === 0 };
    const recomputed = recompute({ listing, query, before: { ...book.inputs, bars: before }, stretch }).pipe(
      map((json) => ({ json })),
      endWith({ complete: true }),
      // The live points are still worth having. The history just never claims to be complete.
      catchError(() =>
        of({ fault: new ProtocolError('pricing_failed', 'The session so far could not be recomputed.') }),
      ),
    );
    const live = later.pipe(
      startWith(first),
      map((newest) => ({ newest, json: newest.json })),
    );
    return merge(live, start.complete ? EMPTY : recomputed).pipe(
      scan(
        (state, { json, ...news }: Partial<Session> & { json?: string }): Session => ({
          ...state,
          fault: undefined,
          ...news,
          points: json ? withChain(state.points, json) : state.points,
        }),
        start,
      ),
      map(
        ({ newest, complete, points, fault }) =>
          fault ?? { ...newest, json: JSON.stringify({ symbol: listing.symbol, complete, points }) },
      ),
    );
  }

  return book.watch(query).pipe(
    connect((updates) => {
      const answers = updates.pipe(filter((update): update is Answer => !(update instanceof ProtocolError)));
      const sessions = answers.pipe(
        startWith(undefined),
        pairwise(),
        filter((pair): pair is [Answer | undefined, Answer] => !!pair[1] && !follows(book, pair[0], pair[1])),
        switchMap(([, first]) => sessionFrom(first, answers)),
      );
      return merge(sessions, updates.pipe(filter((update) => update instanceof ProtocolError)));
    }),
  );
}
