import { vanillaVolatility } from '@bellwether/core-math';
import { type MarketQuote, type MarketQuotes, listedTerms } from '@bellwether/feed';
import type { Model } from '../model.js';
import { dividendsAfter, eventsBetween } from '../quotes/carry.js';
import { type Parity, type Slice, readParity } from './parity.js';
import { type Smile, fitSmile } from './smile.js';
import { MEMORY_MS, compactSnapshots, contractKey, takenTogether } from './snapshots.js';
import { midOf } from './terms.js';

/** One contract as it was last seen. */
export interface Seen {
  readonly quote: MarketQuote;
  readonly time: number;
  readonly impliedVol: () => number | null;
}

/** Snapshots that were taken together, and what they imply. */
export interface Surface {
  readonly time: number;
  readonly quality?: MarketQuotes['quality'];
  readonly parity?: Parity;
  readonly slices: readonly Slice[];
  readonly seen: ReadonlyMap<string, Seen>;
  smile(expiry: number): Smile | undefined;
}

interface Run {
  readonly snapshots: readonly MarketQuotes[];
  /** The newest fit, and all else that it rests on. A bar changes none of that. */
  fitted?: { readonly basis: string; readonly surface: Surface };
}

/** The market's quotes of one symbol's options. Nothing is fitted until it is asked for. */
export interface Market {
  /** Oldest first, with each contract in its newest alone. */
  readonly snapshots: readonly MarketQuotes[];
  /** @internal */
  readonly runs: readonly Run[];
}

export function addSnapshots(
  market: Market | undefined,
  arrivals: readonly MarketQuotes[] = [],
): Market | undefined {
  if (arrivals.length === 0) return market;
  const snapshots = compactSnapshots([...(market?.snapshots ?? []), ...arrivals]);
  return { snapshots, runs: takenTogether(snapshots).map((run) => ({ snapshots: run })) };
}

function memoised<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => (made.has(key) ? made : made.set(key, make(key))).get(key) as Value;
}

function fitSurface({ snapshots }: Run, model: Model): Surface {
  const [{ time, quality }] = snapshots;
  const byExpiry = new Map<number, MarketQuote[]>();
  for (const quote of snapshots.flatMap(({ quotes }) => quotes)) {
    if (!byExpiry.get(quote.expiry)?.push(quote)) byExpiry.set(quote.expiry, [quote]);
  }
  const slices = Array.from(byExpiry, ([expiry, quotes]): Slice => {
    const { exercise } = listedTerms(quotes[0].root ?? model.symbol, model.calendar.market);
    return { expiry, exercise, quotes };
  }).sort((a, b) => a.expiry - b.expiry);

  const parity = readParity(slices, time, dividendsAfter(model, time), model.settings);
  const forwards = new Map(parity?.forwards.map((forward) => [forward.expiry, forward]));
  const impliedVol = memoised((quote: MarketQuote) => {
    const terms = forwards.get(quote.expiry)?.terms;
    return terms
      ? vanillaVolatility({ ...terms, right: quote.right, strike: quote.strike }, midOf(quote))
      : null;
  });
  const seen = snapshots.flatMap((snapshot) =>
    snapshot.quotes.map(
      (quote) =>
        [contractKey(quote), { quote, time: snapshot.time, impliedVol: () => impliedVol(quote) }] as const,
    ),
  );
  const smile = memoised((expiry: number) => {
    const forward = forwards.get(expiry);
    return forward && fitSmile(forward, byExpiry.get(expiry) ?? []);
  });
  return { time, quality, parity, slices, seen: new Map(seen), smile };
}

/** Newest first. Quotes from before a split name strikes that are gone. */
export function surfacesOf({ runs }: Market, model: Model, now: number): Surface[] {
  return runs
    .filter(
      ({ snapshots: [{ time }] }) =>
        now - time <= MEMORY_MS && !eventsBetween(model, time, now).some(({ kind }) => kind === 'split'),
    )
    .map((run) => {
      const { rate, yield: carry } = model.settings;
      const basis = JSON.stringify([rate, carry, dividendsAfter(model, run.snapshots[0].time)]);
      if (run.fitted?.basis !== basis) run.fitted = { basis, surface: fitSurface(run, model) };
      return run.fitted.surface;
    });
}
