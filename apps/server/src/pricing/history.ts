import type { Contract } from '@bellwether/engine';
import { BAR_MS, type Bar } from '@bellwether/market';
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
  startWith,
  switchMap,
  type Observable,
} from 'rxjs';
import type { Answer, Update } from '../backend.js';
import { calendarOf } from '../listing.js';
import type { SymbolPricer } from './symbol-pricer.js';
import type { Recompute } from './recompute.js';

const isFault = (update: unknown): update is ProtocolError => update instanceof ProtocolError;

/** Adds the point of a one-contract chain, in place of any other at its time. A warming chain has none. */
function withChain(history: ContractHistory, { json }: Answer): ContractHistory {
  const { time, spot, quotes } = JSON.parse(json) as Chain;
  if (time === null || spot === null || quotes.length === 0) return history;
  const [{ price, bid, ask, delta, blackScholes }] = quotes;
  const points = history.points
    .filter((point) => point.time !== time)
    .concat({ time, spot, price, bid, ask, delta, blackScholes });
  return { ...history, points: points.sort((a, b) => (a.time < b.time ? -1 : 1)) };
}

/** The bars before an answer's newest, split at the open of its session. */
function barsBehind(pricer: SymbolPricer, { time }: Answer): { before: Bar[]; stretch: Bar[] } {
  if (time === undefined) return { before: [], stretch: [] };
  const { bars } = pricer.state;
  const newest = time - BAR_MS;
  const { open } = calendarOf(pricer.listing).nextSession(newest);
  return {
    before: bars.filter((bar) => bar.time < open),
    stretch: bars.filter((bar) => bar.time >= open && bar.time < newest),
  };
}

/** Whether an answer is for the same bar as the one before it, or for the next bar of the same session. */
function follows(pricer: SymbolPricer, previous: Answer | undefined, answer: Answer): boolean {
  if (!previous) return false;
  const before = barsBehind(pricer, answer).stretch.at(-1);
  return previous.time === answer.time || (before !== undefined && previous.time === before.time + BAR_MS);
}

/**
 * One contract through the newest session. Each live chain adds a point. Whenever a chain does not simply follow the
 * one before it (the first, a session's first, or one after skipped bars), the session so far is recomputed.
 */
export function contractHistory(
  pricer: SymbolPricer,
  contract: Contract,
  recompute: Recompute,
): Observable<Update> {
  const { listing } = pricer;
  const query = { topic: 'quotes', request: { contracts: [contract] } } as const;

  function sessionFrom(first: Answer, later: Observable<Answer>): Observable<Update> {
    const { before, stretch } = barsBehind(pricer, first);
    let history: ContractHistory = { symbol: listing.symbol, complete: stretch.length === 0, points: [] };
    const recomputed = recompute({
      listing,
      query,
      before: { events: pricer.state.events, bars: before },
      stretch,
    }).pipe(
      endWith('complete' as const),
      // The live points are still worth having. The history just never claims to be complete.
      catchError(() =>
        of(new ProtocolError('pricing_failed', 'The session so far could not be recomputed.')),
      ),
    );
    return merge(of(first), later, history.complete ? EMPTY : recomputed).pipe(
      map((news) => {
        if (isFault(news)) return news;
        history = news === 'complete' ? { ...history, complete: true } : withChain(history, news);
        return { json: JSON.stringify(history) };
      }),
    );
  }

  return pricer.watch(query).pipe(
    connect((updates) => {
      const answers = updates.pipe(filter((update): update is Answer => !isFault(update)));
      const sessions = answers.pipe(
        startWith(undefined),
        pairwise(),
        filter(
          (pair): pair is [Answer | undefined, Answer] => !!pair[1] && !follows(pricer, pair[0], pair[1]),
        ),
        switchMap(([, first]) => sessionFrom(first, answers)),
      );
      return merge(sessions, updates.pipe(filter(isFault)));
    }),
  );
}
