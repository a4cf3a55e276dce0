import type { Chain, Client, Exercise, Quote, SymbolInfo } from '@bellwether/protocol';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { EMPTY } from 'rxjs';
import { expiryName } from '../text/contracts.js';
import { dateOf, hasExpired } from '../text/time.js';
import { followBoard, type Board, type BoardRequest } from './board.js';
import type { Select, Selection } from './selection.js';
import { useObservable } from './use-observable.js';

/** A selection, resolved against what the server quotes. */
export interface OpenChain {
  readonly board?: Board;
  readonly refusal?: string;
  readonly exercise: Exercise;
  /** The quotes of each expiry that is still to come, by its `expiryName`. */
  readonly tabs: ReadonlyMap<string, readonly Quote[]>;
  /** The open tab, and its quotes. */
  readonly expiry?: string;
  readonly quotes: readonly Quote[];
  readonly contract?: Quote;
}

function tabsOf({ quotes, time }: Board, info: SymbolInfo): OpenChain['tabs'] {
  const expiries = [...new Set(quotes.map(({ expiry }) => expiry))];
  return new Map(
    expiries
      .filter((expiry) => !hasExpired(expiry, time))
      .map((expiry) => [expiryName(expiry, info), quotes.filter((quote) => quote.expiry === expiry)]),
  );
}

/** A date means that day's close, whose time only the server's quotes tell. */
export function hasPassed(name: string, { quotes, time }: Chain, info: SymbolInfo): boolean {
  if (dateOf(name) !== dateOf(time ?? '')) return hasExpired(name, time);
  return quotes.some(({ expiry }) => hasExpired(expiry, time) && expiryName(expiry, info) === name);
}

/** The strike at the money when a tab opens. It stays while it is quoted, and does not jump as spot crosses others. */
function useDefaultStrike(tab: string, quotes: readonly Quote[], spot: number): number | undefined {
  const chosen = useRef<{ tab: string; strike?: number }>({ tab });
  const strikes = quotes.map(({ strike }) => strike);
  if (chosen.current.tab !== tab || !strikes.includes(chosen.current.strike ?? NaN)) {
    chosen.current = { tab, strike: strikes.sort((a, b) => Math.abs(a - spot) - Math.abs(b - spot)).at(0) };
  }
  return chosen.current.strike;
}

export function useChain(
  client: Client,
  info: SymbolInfo | undefined,
  selection: Selection,
  select: Select,
): OpenChain {
  const symbol = info?.symbol;
  const exercise = selection.exercise ?? info?.exercise ?? 'european';
  const request: Omit<BoardRequest, 'symbol'> = {
    exercise,
    expiries: [...new Set([...selection.expiries, selection.expiry ?? []].flat())],
    pinned: { expiry: selection.expiry, strikes: [...selection.strikes, selection.strike ?? []].flat() },
  };
  const { value: board, refusal } = useObservable(
    () => (symbol ? followBoard(client, { symbol, ...request }) : EMPTY),
    JSON.stringify([symbol, exercise]),
    JSON.stringify(request),
  );

  const tabs: OpenChain['tabs'] = useMemo(() => (board && info ? tabsOf(board, info) : new Map()), [board]);
  const passed = request.expiries.filter((name) => board && info && hasPassed(name, board, info));
  const picked = passed.includes(selection.expiry ?? '') ? undefined : selection.expiry;
  useEffect(() => {
    if (passed.length === 0) return;
    const expiries = selection.expiries.filter((name) => !passed.includes(name));
    select(
      { expiries, ...(picked !== selection.expiry && { expiry: undefined, strike: undefined }) },
      'replace',
    );
  }, [passed.join()]);

  const expiry = picked ?? [...tabs.keys()].at(0);
  const quotes = tabs.get(expiry ?? '') ?? [];
  const defaultStrike = useDefaultStrike(JSON.stringify([symbol, expiry]), quotes, board?.spot ?? 0);
  const strike = selection.strike ?? defaultStrike;
  const contract = quotes.find((quote) => quote.strike === strike && quote.right === selection.right);
  return { board, refusal, exercise, tabs, expiry, quotes, contract };
}
