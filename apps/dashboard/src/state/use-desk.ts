import type { Client, Quote } from '@bellwether/protocol';
import { useEffect, useState } from 'preact/hooks';
import { EMPTY } from 'rxjs';
import { dateOf, hasExpired } from '../time.js';
import { followBoard, type Board, type BoardRequest } from './board.js';
import type { Selection } from './selection.js';
import { useObservable } from './use-observable.js';

/** A selection, resolved against what the server quotes. */
export interface Desk {
  readonly board?: Board;
  readonly refusal?: string;
  /** The open tab, as YYYY-MM-DD, and its quotes. */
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

export function useDesk(client: Client, symbol: string | undefined, selection: Selection): Desk {
  // The default contract is chosen once for a tab, and does not jump each time that spot crosses a strike.
  const [focus, setFocus] = useState<Focus>();
  const held = focus?.symbol === symbol ? focus : undefined;

  const pinnedExpiry = selection.expiry ?? held?.expiry;
  const request: Omit<BoardRequest, 'symbol'> = {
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
    symbol ?? '',
    JSON.stringify(request),
  );

  const nearest = board?.quotes.find((quote) => !hasExpired(quote.expiry, board.time));
  const expiry = selection.expiry ?? (nearest && dateOf(nearest.expiry));
  const quotes = board?.quotes.filter((quote) => dateOf(quote.expiry) === expiry) ?? [];
  const defaultStrike =
    (held?.expiry === expiry ? held?.strike : undefined) ?? nearestStrike(quotes, board?.spot ?? 0);
  useEffect(() => setFocus({ symbol, expiry, strike: defaultStrike }), [symbol, expiry, defaultStrike]);

  const strike = selection.strike ?? defaultStrike;
  const contract = quotes.find((quote) => quote.strike === strike && quote.right === selection.right);
  return { board, refusal, expiry, quotes, contract };
}
