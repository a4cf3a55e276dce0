import type { Client, Exercise, Quote, SymbolInfo } from '@bellwether/protocol';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { EMPTY } from 'rxjs';
import { expiryName } from '../contracts.js';
import { hasExpired } from '../time.js';
import { followBoard, type Board, type BoardRequest } from './board.js';
import type { Selection } from './selection.js';
import { useObservable } from './use-observable.js';

/** A selection, resolved against what the server quotes. */
export interface Desk {
  readonly board?: Board;
  readonly refusal?: string;
  readonly exercise: Exercise;
  /** The quotes of each expiry, by its `expiryName`. */
  readonly tabs: ReadonlyMap<string, readonly Quote[]>;
  /** The open tab, and its quotes. */
  readonly expiry?: string;
  readonly quotes: readonly Quote[];
  readonly contract?: Quote;
}

interface Focus {
  readonly symbol?: string;
  readonly expiry?: string;
  readonly strike?: number;
}

function nearestStrike(quotes: readonly Quote[], spot: number): number | undefined {
  return quotes.map(({ strike }) => strike).sort((a, b) => Math.abs(a - spot) - Math.abs(b - spot))[0];
}

function tabsOf(quotes: readonly Quote[], info: SymbolInfo): Desk['tabs'] {
  const expiries = [...new Set(quotes.map(({ expiry }) => expiry))];
  return new Map(
    expiries.map((expiry) => [expiryName(expiry, info), quotes.filter((quote) => quote.expiry === expiry)]),
  );
}

export function useDesk(client: Client, info: SymbolInfo | undefined, selection: Selection): Desk {
  const symbol = info?.symbol;
  const exercise = selection.exercise ?? info?.exercise ?? 'european';
  // The default contract is chosen once for a tab, and does not jump each time that spot crosses a strike.
  const [focus, setFocus] = useState<Focus>();
  const held = focus?.symbol === symbol ? focus : undefined;

  const pinnedExpiry = selection.expiry ?? held?.expiry;
  const request: Omit<BoardRequest, 'symbol'> = {
    exercise,
    expiries: [...new Set([...selection.expiries, selection.expiry ?? []].flat())],
    pinned: pinnedExpiry
      ? {
          expiry: pinnedExpiry,
          strikes: [...selection.strikes, selection.strike ?? held?.strike ?? []].flat(),
        }
      : undefined,
  };
  const { value: board, refusal } = useObservable(
    () => (symbol ? followBoard(client, { symbol, ...request }) : EMPTY),
    JSON.stringify([symbol, exercise]),
    JSON.stringify(request),
  );

  const tabs: Desk['tabs'] = useMemo(() => (board && info ? tabsOf(board.quotes, info) : new Map()), [board]);
  const nearest = [...tabs].find(([, [first]]) => !hasExpired(first.expiry, board?.time))?.[0];
  const expiry = selection.expiry ?? nearest;
  const quotes = tabs.get(expiry ?? '') ?? [];
  const defaultStrike =
    (held?.expiry === expiry ? held?.strike : undefined) ?? nearestStrike(quotes, board?.spot ?? 0);
  useEffect(() => setFocus({ symbol, expiry, strike: defaultStrike }), [symbol, expiry, defaultStrike]);

  const strike = selection.strike ?? defaultStrike;
  const contract = quotes.find((quote) => quote.strike === strike && quote.right === selection.right);
  return { board, refusal, exercise, tabs, expiry, quotes, contract };
}
