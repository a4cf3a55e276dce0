import type { Chain, Client, Quote, QuotesRequest } from '@bellwether/protocol';
import {
  audit,
  combineLatest,
  connect,
  filter,
  map,
  of,
  race,
  startWith,
  timer,
  type Observable,
} from 'rxjs';
import { answers, type Answer } from './use-observable.js';

/** Every quote on the page, all as of one bar. */
export interface Board extends Chain {
  /** Why some of what the user added is not quoted. */
  readonly refusals: readonly string[];
}

export interface BoardRequest {
  readonly symbol: string;
  /** Each gets the server's ladder of strikes. */
  readonly expiries: readonly string[];
  /** Further strikes, for one expiry. */
  readonly pinned?: { readonly expiry: string; readonly strikes: readonly number[] };
}

type Answers = readonly [Chain, ...Answer<Chain>[]];

/** How long the page stays on the last bar while waiting for the rest of the next. */
const PATIENCE_MS = 1000;

function inStep([main, ...added]: Answers): boolean {
  return added.every(({ value, refusal }) => refusal !== undefined || value?.time === main.time);
}

function merge([main, ...added]: Answers): Board {
  const current = added.flatMap(({ value }) => (value?.time === main.time ? value.quotes : []));
  const byContract = new Map<string, Quote>(
    [...main.quotes, ...current].map((quote) => [`${quote.expiry} ${quote.strike} ${quote.right}`, quote]),
  );
  const quotes = [...byContract.values()].sort(
    (a, b) => a.expiry.localeCompare(b.expiry) || a.strike - b.strike || a.right.localeCompare(b.right),
  );
  return { ...main, quotes, refusals: [...new Set(added.flatMap(({ refusal }) => refusal ?? []))] };
}

/**
 * The server's default chain with the user's additions. Each addition is a subscription of its own, so that a
 * refused one harms no other. One that falls behind is left out: an old price never stands among new ones.
 */
export function followBoard(
  client: Pick<Client, 'quotes'>,
  { symbol, expiries, pinned }: BoardRequest,
): Observable<Board> {
  const additions: QuotesRequest[] = expiries.map((expiry) => ({ symbol, expiries: [expiry] }));
  if (pinned?.strikes.length)
    additions.push({ symbol, expiries: [pinned.expiry], strikes: [...pinned.strikes] });
  const added = additions.map((request) =>
    answers(client.quotes(request)).pipe(startWith<Answer<Chain>>({})),
  );

  return combineLatest([client.quotes({ symbol }), ...added] as const).pipe(
    connect((all) =>
      all.pipe(audit((now) => (inStep(now) ? of(0) : race(timer(PATIENCE_MS), all.pipe(filter(inStep)))))),
    ),
    map(merge),
  );
}
