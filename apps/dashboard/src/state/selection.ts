import type { Exercise, Right } from '@bellwether/protocol';
import { useEffect, useState } from 'preact/hooks';

/** What the user has chosen. It lives in the URL's query, under these names. */
export interface Selection {
  readonly symbol?: string;
  /** The open tab, by its `expiryName`. Left out, it follows the nearest expiry. */
  readonly expiry?: string;
  /** The selected contract. Left out, it starts at the money. */
  readonly strike?: number;
  readonly right: Right;
  /** Left out, it is the symbol's listed style. */
  readonly exercise?: Exercise;
  /** Added to the server's own choice of expiries and strikes. */
  readonly expiries: readonly string[];
  readonly strikes: readonly number[];
  /** Contracts held; negative when sold. */
  readonly position: number;
}

export type Select = (change: Partial<Selection>) => void;

export const MOST_ADDED = { expiries: 12, strikes: 100 };

const EXERCISES = ['american', 'european'] as const;

const DEFAULTS = { right: 'call', position: -10 } as const;

const isStrike = (value: number): boolean => value > 0 && value < Infinity;
const isExpiry = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d(T[\d:]{8}Z)?$/.test(text) && !Number.isNaN(Date.parse(text));

/** A link may be old or mistyped, so what cannot be read is left at its default. */
export function readSelection(search: string): Selection {
  const query = new URLSearchParams(search);
  const list = (name: string): string[] => [...new Set(query.get(name)?.split(',').filter(Boolean))];
  return {
    symbol: query.get('symbol') || undefined,
    expiry: list('expiry').find(isExpiry),
    strike: list('strike').map(Number).find(isStrike),
    right: query.get('right') === 'put' ? 'put' : DEFAULTS.right,
    exercise: EXERCISES.find((style) => style === query.get('exercise')),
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

export function useSelection(): [Selection, Select] {
  const [selection, setSelection] = useState(() => readSelection(location.search));
  useEffect(() => history.replaceState(null, '', location.pathname + writeSelection(selection)), [selection]);
  return [selection, (change) => setSelection((old) => ({ ...old, ...change }))];
}
