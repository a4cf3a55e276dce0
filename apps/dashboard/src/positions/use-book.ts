import type { Client, PositionList, Quote, Risk, SymbolInfo, UnderlyingRisk } from '@bellwether/protocol';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { EMPTY, fromEvent, map } from 'rxjs';
import { recall, remember } from '../state/storage.js';
import { reasonOf, useObservable } from '../state/use-observable.js';
import { contractKey, contractSymbol } from '../contracts.js';
import { bookFault, NO_POSITIONS, parseBook, withQuantity } from './stored-book.js';

/** The user's positions, which only this browser keeps, and what the server makes of them. */
export interface Book {
  readonly list: PositionList;
  readonly risk?: Risk;
  /** The part of `risk` that is on the page's symbol. */
  readonly own?: UnderlyingRisk;
  /** Whether `risk` is still that of the positions before the last change. */
  readonly pending: boolean;
  readonly refusal?: string;
  /** Contracts held of one in the chain. */
  readonly held: (quote: Quote) => number;
  readonly trade: (quote: Quote, contracts: number) => void;
  /** With no quantity, the position is taken out. */
  readonly set: (symbol: string, quantity?: number) => void;
  /** Replaces the positions: an export is a whole statement, and a fresh one must not double them. */
  readonly read: (file: string | Blob) => Promise<boolean>;
  readonly clear: () => void;
  /** Takes back the last change. */
  readonly undo?: () => void;
}

const stored = (): PositionList => parseBook(recall('localStorage', 'book'));

export function useBook(client: Client, info: SymbolInfo): Book {
  const [{ list, before }, setState] = useState<{ list: PositionList; before?: PositionList }>(() => ({
    list: stored(),
  }));
  const [fault, setFault] = useState<string>();
  // Another tab's change must show here, or the next change here would overwrite it.
  useEffect(() => {
    const subscription = fromEvent(window, 'storage').subscribe(() => setState({ list: stored() }));
    return () => subscription.unsubscribe();
  }, []);

  const change = (next: PositionList, undoable = true): boolean => {
    const why = bookFault(next);
    if (why) setFault(why);
    else {
      const kept = remember('localStorage', 'book', JSON.stringify(next));
      setFault(kept ? undefined : 'This browser will not store the positions. A reload will lose them.');
      setState((old) => ({ list: next, before: undoable ? old.list : undefined }));
    }
    return !why;
  };

  const { positions } = list;
  const asked = useMemo(() => JSON.stringify(positions), [positions]);
  const { value: answer, refusal } = useObservable(
    () =>
      positions.length > 0
        ? client.risk({ positions, ticks: true }).pipe(map((risk) => ({ risk, asked })))
        : EMPTY,
    String(positions.length > 0),
    asked,
  );
  const own = answer?.risk.underlyings.find(({ symbol }) => symbol === info.symbol);

  // The server says which contract a symbol means, however a broker spelt it.
  const spellings = new Map(
    own?.positions.flatMap(({ symbol, contract }) => (contract ? [[contractKey(contract), symbol]] : [])),
  );
  const quantities = new Map(positions.map(({ symbol, quantity }) => [symbol, quantity]));
  const symbolOf = (quote: Quote): string => spellings.get(contractKey(quote)) ?? contractSymbol(quote, info);
  const held = (quote: Quote): number => (quantities.size > 0 && quantities.get(symbolOf(quote))) || 0;
  const set = (symbol: string, quantity?: number): void => void change(withQuantity(list, symbol, quantity));

  return {
    ...{ list, own, held, set },
    risk: answer?.risk,
    pending: answer?.asked !== asked,
    refusal: fault ?? refusal,
    trade: (quote, contracts) =>
      set(symbolOf(quote), Number((held(quote) + contracts).toFixed(8)) || undefined),
    read: (file) =>
      client.readPositions(file).then(change, (error: unknown) => {
        setFault(reasonOf(error));
        return false;
      }),
    clear: () => void change(NO_POSITIONS),
    undo: before && (() => void change(before, false)),
  };
}
