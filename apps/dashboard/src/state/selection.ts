import type { Exercise, Right, SymbolInfo } from '@bellwether/protocol';
import { useEffect, useState } from 'preact/hooks';
import { fromEvent } from 'rxjs';
import { expiryName, type Contract } from '../text/contracts.js';

export const VIEWS = ['chain', 'ideas', 'book', 'record', 'model'] as const;
const COLUMN_SETS = ['market', 'model', 'greeks'] as const;
const EXERCISES = ['american', 'european'] as const;

export type View = (typeof VIEWS)[number];
export type ColumnSet = (typeof COLUMN_SETS)[number];

/** What the user has chosen. It lives in the URL's query, under these names. */
export interface Selection {
  readonly view: View;
  readonly symbol?: string;
  /** The open tab, by its `expiryName`. Left out, or once it has passed, the nearest is open. */
  readonly expiry?: string;
  /** The selected contract. Left out, it starts at the money. */
  readonly strike?: number;
  readonly right: Right;
  /** Left out, it is the symbol's listed style. */
  readonly exercise?: Exercise;
  /** Left out, the market's lead if there are any. */
  readonly columns?: ColumnSet;
  /** Added to the server's own choice of expiries and strikes. */
  readonly expiries: readonly string[];
  readonly strikes: readonly number[];
  /** Contracts to try out; negative when sold. */
  readonly position: number;
}

/** Each change is a step that Back undoes, unless it is to `replace` the present one. */
export type Select = (change: Partial<Selection>, how?: 'push' | 'replace') => void;

export const MOST_ADDED = { expiries: 12, strikes: 100 };

const DEFAULTS = { view: 'chain', right: 'call', position: -10 } as const;

const isStrike = (value: number): boolean => value > 0 && value < Infinity;
const isExpiry = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d(T[\d:]{8}Z)?$/.test(text) && !Number.isNaN(Date.parse(text));

/** A link may be old or mistyped, so what cannot be read is left at its default. */
export function readSelection(search: string): Selection {
  const query = new URLSearchParams(search);
  const list = (name: string): string[] => [...new Set(query.get(name)?.split(',').filter(Boolean))];
  const oneOf = <T>(name: string, choices: readonly T[]): T | undefined =>
    choices.find((choice) => choice === query.get(name));
  return {
    view: oneOf('view', VIEWS) ?? DEFAULTS.view,
    symbol: query.get('symbol') || undefined,
    expiry: list('expiry').find(isExpiry),
    strike: list('strike').map(Number).find(isStrike),
    right: query.get('right') === 'put' ? 'put' : DEFAULTS.right,
    exercise: oneOf('exercise', EXERCISES),
    columns: oneOf('columns', COLUMN_SETS),
    expiries: list('expiries').filter(isExpiry).slice(0, MOST_ADDED.expiries),
    strikes: list('strikes').map(Number).filter(isStrike).slice(0, MOST_ADDED.strikes),
    position: list('position').map(Number).find(Number.isFinite) ?? DEFAULTS.position,
  };
}

export function writeSelection(selection: Selection): string {
  const defaults: Partial<Selection> = DEFAULTS;
  const entries = (Object.keys(selection) as (keyof Selection)[])
    .filter((name) => selection[name] !== defaults[name])
    .map((name) => [name, String(selection[name] ?? '')])
    .filter(([, text]) => text !== '');
  return entries.length > 0 ? `?${new URLSearchParams(entries).toString().replaceAll('%2C', ',')}` : '';
}

/** The change to another symbol, which drops all that was chosen for the last. */
export function toSymbol(symbol: string): Partial<Selection> {
  return { symbol, expiry: undefined, strike: undefined, exercise: undefined, expiries: [], strikes: [] };
}

export function toContract({ expiry, strike, right }: Contract, info: SymbolInfo): Partial<Selection> {
  return { ...toSymbol(info.symbol), expiry: expiryName(expiry, info), strike, right };
}

/** The address of the present selection, after a change. */
export function addressOf(change: Partial<Selection>): string {
  return location.pathname + writeSelection({ ...readSelection(location.search), ...change });
}

export function useSelection(): [Selection, Select] {
  const [selection, setSelection] = useState(() => readSelection(location.search));
  const follow = (): void => setSelection(readSelection(location.search));
  useEffect(() => {
    const subscription = fromEvent(window, 'popstate').subscribe(follow);
    return () => subscription.unsubscribe();
  }, []);
  const select: Select = (change, how = 'push') => {
    const address = addressOf(change);
    if (address === addressOf({})) return;
    history[`${how}State`](null, '', address);
    follow();
  };
  return [selection, select];
}
