import { memoise } from '@bellwether/core-math';
import type { Stamp } from '../options.js';

export const PRICES = ['open', 'high', 'low', 'close'] as const;
export type Price = (typeof PRICES)[number];
export type Role = Price | 'volume' | 'time' | 'symbol' | 'zone';

/** What a column's name says. */
export interface Meaning {
  readonly role?: Role;
  /** The words left over, in lower case: "adj" of "Adj Close", "aapl" of "AAPL.Open". */
  readonly qualifier: string;
  /** Whether the name is often used for something else, so that a plainer one should win. */
  readonly isVague: boolean;
  /** For a time, the edge of the bar that the name says it is. */
  readonly stamp?: Stamp;
}

const words = (text: string): string[] => text.split(' ');
const byWord = <Key extends string>(lists: Partial<Record<Key, string>>): Map<string, Key> =>
  new Map(
    Object.entries(lists).flatMap(([key, list]) =>
      words(list as string).map((word) => [word, key as Key] as const),
    ),
  );

/** English first, then the languages of the larger platforms' exports, without accents. */
const ROLES = byWord<Role>({
  open: 'open o opening first eroffnung eroffnungskurs erster ouverture apertura abertura otwarcie',
  high: 'high h hi highest max maximum hoch hochst haut maximo maxima massimo najwyzszy',
  low: 'low l lo lowest min minimum tief tiefst bas minimo minima najnizszy',
  close:
    'close c closing last schluss schlusskurs cloture dernier cierre ultimo fechamento chiusura zamkniecie',
  volume: 'volume v vol volumen volumes wolumen qty quantity shares size',
  time: 'time t ts date datetime timestamp dt unix epoch mts minute datum zeit uhrzeit heure fecha hora data czas',
  symbol:
    'symbol symbols ticker tickers sym s pair instrument contract security code ric name stock asset product',
  zone: 'timezone tz zone',
});
const VAGUE = words(
  'first last max min qty quantity shares size minute data s code name stock asset product security contract',
);
const STAMPS = byWord<Stamp>({ start: 'open opening start begin from', end: 'close closing end' });
const FILLERS = words('price prices px value kurs usd bar candle trade traded total');

/** Names that run two words together: "openprice", "tickvol", "closetime". */
const RUN_TOGETHER =
  /^(adj|bid|ask|mid|tick|real|total|base|quote|open|high|low|close|last|start|end|unix|dt|volume)(open|high|low|close|price|vol|volume|time|date|yyyymmdd|from|to)$/;

export function wordsOf(name: string): string[] {
  return name
    .normalize('NFD')
    .replace(/\p{M}|^\d+[a-z]?\. /gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .flatMap((word) => RUN_TOGETHER.exec(word)?.slice(1) ?? word)
    .filter((word) => word !== '' && word !== 'yyyymmdd');
}

export const meaningOf = memoise((name: string): Meaning => {
  const all = wordsOf(name).filter((word) => !FILLERS.includes(word));
  // A single letter counts in lower case or alone: the C of "Open_C" is Citigroup.
  const telling = all.filter((word) => word.length > 1 || all.length === 1 || name.endsWith(word));
  const plain = telling.filter((word) => ROLES.has(word) && !VAGUE.includes(word));
  const roles = (plain.length > 0 ? plain : telling).flatMap((word) => ROLES.get(word) ?? []);
  const stamp = all.map((word) => STAMPS.get(word)).find(Boolean);

  // "Open time" is a time, "time zone" a zone and "close volume" a volume.
  const role = (['zone', 'time', 'volume'] as const).find((first) => roles.includes(first)) ?? roles.at(0);
  if (role === 'time' || (!role && stamp)) {
    const qualifier = all.filter((word) => ROLES.get(word) !== 'time' && !STAMPS.has(word)).join(' ');
    return { role: 'time', qualifier, isVague: false, stamp };
  }
  const qualifier = all.filter((word) => !telling.includes(word) || ROLES.get(word) !== role).join(' ');
  // Providers that name fields by one letter use its capital for another field.
  return { role, qualifier, isVague: plain.length === 0 || /^[A-Z]$/.test(name) };
}, 10_000);

export function isPrice(role: Role | undefined): role is Price {
  return PRICES.includes(role as Price);
}

export function looksLikeTicker(text: string): boolean {
  return /^(?=.*[A-Z])[A-Z\d^$/@][A-Z\d.:/=_!-]{0,23}$/.test(text);
}
