import type { Contract } from '@bellwether/engine';
import { BAR_MS, formatTime, type Bar } from '@bellwether/market';
import { ProtocolError, type Chain, type ContractHistory, type Quote } from '@bellwether/protocol';
import {
  catchError,
  concatMap,
  connect,
  EMPTY,
  endWith,
  filter,
  from,
  map,
  merge,
  of,
  pairwise,
  startWith,
  switchMap,
  toArray,
  type Observable,
} from 'rxjs';
import type { Archive } from '../archive.js';
import type { Answer, Update } from '../backend.js';
import { calendarOf } from '../listing.js';
import { decodeChain } from '../record/chains.js';
import type { Recompute } from './recompute.js';
import type { SymbolPricer } from './symbol-pricer.js';

type Point = ContractHistory['points'][number];

const isFault = (update: unknown): update is ProtocolError => update instanceof ProtocolError;

const isSameContract = (a: Quote, b: Quote): boolean =>
  a.expiry === b.expiry && a.strike === b.strike && a.right === b.right && a.exercise === b.exercise;

/** The point of a chain's first contract that is wanted. A warming chain has none. */
function pointsOf(json: string, isWanted: (quote: Quote) => boolean = () => true): Point[] {
  const { time, spot, quotes } = JSON.parse(json) as Chain;
  const quote = quotes.find(isWanted);
  if (time === null || spot === null || !quote) return [];
  const { price, bid, ask, delta, blackScholes } = quote;
  return [{ time, spot, price, bid, ask, delta, blackScholes }];
}

/** Of two points at one time, the later stands. */
function withPoints(history: ContractHistory, added: readonly Point[]): ContractHistory {
  const byTime = new Map([...history.points, ...added].map((point) => [point.time, point]));
  return { ...history, points: [...byTime.values()].sort((a, b) => (a.time < b.time ? -1 : 1)) };
}

/** The bars before an answer's newest, split at the open of its session. */
function barsBehind(
  { state: { bars }, listing }: SymbolPricer,
  { time }: Answer,
): { before: Bar[]; stretch: Bar[] } {
  if (time === undefined) return { before: [], stretch: [] };
  const newest = time - BAR_MS;
  const { open } = calendarOf(listing).nextSession(newest);
  return {
    before: bars.filter((bar) => bar.time < open),
    stretch: bars.filter((bar) => bar.time >= open && bar.time < newest),
  };
}

/** Whether an answer is for the same bar as the one before it, or for the next bar of the same session. */
function follows(priced: SymbolPricer, previous: Answer | undefined, answer: Answer): boolean {
  if (!previous) return false;
  const before = barsBehind(priced, answer).stretch.at(-1);
  return previous.time === answer.time || (before !== undefined && previous.time === before.time + BAR_MS);
}

/** What the record has of an answer's contract at the ends of some bars. Whatever cannot be read is recomputed. */
function recordedPoints(
  archive: Archive | undefined,
  { listing }: SymbolPricer,
  { json }: Answer,
  stretch: readonly Bar[],
): Observable<Point[]> {
  const contract = (JSON.parse(json) as Chain).quotes.at(0);
  if (!archive || !contract) return of([]);
  const ends = stretch.map(({ time }) => time + BAR_MS);
  return from(archive.read('chains', listing, { from: ends[0], to: ends[ends.length - 1] })).pipe(
    filter(({ time }) => ends.includes(time)),
    concatMap(({ bytes }) => decodeChain(bytes)),
    concatMap((recorded) => pointsOf(recorded.json, (quote) => isSameContract(quote, contract))),
    catchError(() => EMPTY),
    toArray(),
  );
}

/**
 * One contract through the newest session. Each live chain adds a point. Whenever a chain does not simply follow the
 * one before it (the first, a session's first, or one after skipped bars), the session so far is read from the
 * record, and what that lacks is recomputed.
 */
export function contractHistory(
  priced: SymbolPricer,
  contract: Contract,
  recompute: Recompute,
  archive?: Archive,
): Observable<Update> {
  const { listing } = priced;
  const query = { topic: 'quotes', request: { contracts: [contract] } } as const;

  function earlierPoints(first: Answer): Observable<Point[] | 'complete' | ProtocolError> {
    const { before, stretch } = barsBehind(priced, first);
    const job = { listing, query, before: { events: priced.state.events, bars: before }, stretch };
    return recordedPoints(archive, priced, first, stretch).pipe(
      concatMap((recorded) => {
        const times = new Set(recorded.map(({ time }) => time));
        if (times.size === stretch.length) return of(recorded);
        return recompute(job).pipe(
          filter(({ time = 0 }) => !times.has(formatTime(time))),
          map(({ json }) => pointsOf(json).map((point): Point => ({ ...point, recomputed: true }))),
          startWith(...(recorded.length > 0 ? [recorded] : [])),
        );
      }),
      endWith('complete' as const),
      // The live points are still worth having. The history just never claims to be complete.
      catchError(() =>
        of(new ProtocolError('pricing_failed', 'The session so far could not be recomputed.')),
      ),
    );
  }

  function sessionFrom(first: Answer, later: Observable<Answer>): Observable<Update> {
    const complete = barsBehind(priced, first).stretch.length === 0;
    let history: ContractHistory = { symbol: listing.symbol, complete, points: [] };
    const live = merge(of(first), later).pipe(map(({ json }) => pointsOf(json)));
    return merge(live, complete ? EMPTY : earlierPoints(first)).pipe(
      map((news) => {
        if (isFault(news)) return news;
        history = news === 'complete' ? { ...history, complete: true } : withPoints(history, news);
        return { json: JSON.stringify(history) };
      }),
    );
  }

  return priced.watch(query).pipe(
    connect((updates) => {
      const answers = updates.pipe(filter((update): update is Answer => !isFault(update)));
      const sessions = answers.pipe(
        startWith(undefined),
        pairwise(),
        filter(
          (pair): pair is [Answer | undefined, Answer] => !!pair[1] && !follows(priced, pair[0], pair[1]),
        ),
        switchMap(([, first]) => sessionFrom(first, answers)),
      );
      return merge(sessions, updates.pipe(filter(isFault)));
    }),
  );
}
