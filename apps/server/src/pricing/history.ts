import { BAR_MS, type Bar } from '@bellwether/feed';
import { ProtocolError, type Chain, type ContractHistory } from '@bellwether/protocol';
import {
  catchError,
  connect,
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

interface Day extends Omit<Answer, 'json'> {
  readonly complete: boolean;
  readonly points: readonly Point[];
}

type Edit = (day: Day) => Day;

function withChain(day: Day, json: string): Day {
  const { time, spot, quotes } = JSON.parse(json) as Chain;
  if (time === null || spot === null || quotes.length === 0) return day;
  const [{ price, bid, ask, delta, blackScholes }] = quotes;
  const points = [
    ...day.points.filter((point) => point.time !== time),
    { time, spot, price, bid, ask, delta, blackScholes },
  ];
  return { ...day, points: points.sort((a, b) => (a.time < b.time ? -1 : 1)) };
}

/** The bars before the one that ends at `time`, split at the open of its session. */
function barsBefore({ bars, listing }: Book, time = 0): { before: Bar[]; stretch: Bar[] } {
  const start = time - BAR_MS;
  const open = bars.length > 0 && start > 0 ? (calendarOf(listing).sessionAt(start)?.open ?? start) : start;
  return {
    before: bars.filter((bar) => bar.time < open),
    stretch: bars.filter((bar) => bar.time >= open && bar.time < start),
  };
}

/**
 * One contract through the newest session. Each live chain adds a point. Whenever a chain does not simply follow the
 * one before it (the first, a session's first, or one after skipped bars), the session so far is recomputed.
 */
export function contractHistory(book: Book, contract: Contract, recompute: Recompute): Observable<Update> {
  const { listing } = book;
  const query = { topic: 'quotes', request: { contracts: [contract] } } as const;

  const follows = (previous: Answer | undefined, { time }: Answer): boolean =>
    previous !== undefined &&
    (previous.time === time ||
      previous.time === (barsBefore(book, time).stretch.at(-1)?.time ?? NaN) + BAR_MS);

  const refill = ({ time }: Answer): Observable<Edit> =>
    recompute({ listing, query, ...barsBefore(book, time) }).pipe(
      map(
        (json): Edit =>
          (day) =>
            withChain(day, json),
      ),
      // The live points are still worth having, and the history then never claims to be complete.
      endWith<Edit, [Edit]>((day) => ({ ...day, complete: true })),
      catchError(() => of<Edit>((day) => day)),
    );

  const history = (answers: Observable<Answer>): Observable<Answer> =>
    answers.pipe(
      startWith(undefined),
      pairwise(),
      map(([previous, answer]) => ({
        answer: answer as Answer,
        fresh: !follows(previous, answer as Answer),
      })),
      connect((steps) =>
        merge(
          steps.pipe(
            map(({ answer: { json, ...stamp }, fresh }): Edit => {
              return (day) =>
                withChain({ ...day, ...stamp, ...(fresh && { complete: false, points: [] }) }, json);
            }),
          ),
          steps.pipe(
            filter(({ fresh }) => fresh),
            switchMap(({ answer }) => refill(answer)),
          ),
        ),
      ),
      scan((day: Day, edit) => edit(day), { position: 0, complete: false, points: [] }),
      map(({ complete, points, ...stamp }) => ({
        ...stamp,
        json: JSON.stringify({ symbol: listing.symbol, complete, points }),
      })),
    );

  const isAnswer = (update: Update): update is Answer => !(update instanceof ProtocolError);
  return book
    .watch(query)
    .pipe(
      connect((updates) =>
        merge(history(updates.pipe(filter(isAnswer))), updates.pipe(filter((update) => !isAnswer(update)))),
      ),
    );
}
