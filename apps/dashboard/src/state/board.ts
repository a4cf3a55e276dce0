import type { Chain, Client, Diagnostic, Exercise, QuotesRequest } from '@bellwether/protocol';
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
import { contractKey } from '../text/contracts.js';
import { answers, type Answer } from './use-observable.js';

/** Every quote on the page, all as of one bar and one spot. */
export interface Board extends Chain {
  /** Why some of what the user added is not quoted. */
  readonly refusals: readonly string[];
}

/** A board with prices, and so with a spot. */
export interface PricedBoard extends Board {
  readonly time: string;
  readonly spot: number;
  readonly spotTime: string;
}

export function priced(board: Board | undefined): PricedBoard | undefined {
  if (!board?.spot || !board.time || board.status === 'warming') return undefined;
  return { ...board, time: board.time, spot: board.spot, spotTime: board.spotTime ?? board.time };
}

export interface BoardRequest {
  readonly symbol: string;
  readonly exercise: Exercise;
  /** Each gets the server's ladder of strikes. */
  readonly expiries: readonly string[];
  /** Further strikes, for one expiry or else for the server's own choice of them. */
  readonly pinned: { readonly expiry?: string; readonly strikes: readonly number[] };
}

type Answers = readonly [Chain, ...Answer<Chain>[]];

/** How long the page stays on the last prices while waiting for the rest of the next. */
const PATIENCE_MS = 1000;

function together(main: Chain, other: Chain | undefined): other is Chain {
  return other?.time === main.time && other.spotTime === main.spotTime && other.spot === main.spot;
}

function inStep([main, ...added]: Answers): boolean {
  return added.every(({ value, refusal }) => refusal !== undefined || together(main, value));
}

/** An addition repeats most of what the main chain says, with figures of its own. */
function withNewCodes(said: Diagnostic[], more: Diagnostic[]): Diagnostic[] {
  return [...said, ...more.filter(({ code }) => !said.some((each) => each.code === code))];
}

function merge([main, ...added]: Answers): Board {
  const chains = [main, ...added.map(({ value }) => value).filter((value) => together(main, value))];
  const union = <T>(items: (chain: Chain) => T[] | undefined, key: (item: T) => string): T[] => [
    ...new Map(chains.flatMap((chain) => items(chain) ?? []).map((item) => [key(item), item])).values(),
  ];
  return {
    ...main,
    quotes: union(({ quotes }) => quotes, contractKey).sort(
      (a, b) => a.expiry.localeCompare(b.expiry) || a.strike - b.strike || a.right.localeCompare(b.right),
    ),
    events: union(
      ({ events }) => events,
      ({ kind, time }) => `${kind} ${time}`,
    ),
    comparisons: union(
      ({ comparisons }) => comparisons,
      ({ expiry }) => expiry,
    ).sort((a, b) => a.expiry.localeCompare(b.expiry)),
    diagnostics: chains.map(({ diagnostics = [] }) => diagnostics).reduce(withNewCodes),
    refusals: [...new Set(added.flatMap(({ refusal }) => refusal ?? []))],
  };
}

/**
 * The server's default chain with the user's additions. Each addition is a subscription of its own, so that a
 * refused one harms no other. One that falls behind is left out: an old price never stands among new ones.
 */
export function followBoard(
  client: Pick<Client, 'quotes'>,
  { symbol, exercise, expiries, pinned }: BoardRequest,
): Observable<Board> {
  const follow = (request: QuotesRequest): Observable<Chain> =>
    client.quotes({ symbol, exercise, ticks: true, ...request });
  const additions: QuotesRequest[] = expiries.map((expiry) => ({ expiries: [expiry] }));
  if (pinned.strikes.length > 0) {
    additions.push({ expiries: pinned.expiry ? [pinned.expiry] : undefined, strikes: [...pinned.strikes] });
  }
  const added = additions.map((request) => answers(follow(request)).pipe(startWith<Answer<Chain>>({})));

  return combineLatest([follow({}), ...added] as const).pipe(
    connect((all) =>
      all.pipe(audit((now) => (inStep(now) ? of(0) : race(timer(PATIENCE_MS), all.pipe(filter(inStep)))))),
    ),
    map(merge),
  );
}
