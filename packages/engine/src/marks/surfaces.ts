import { vanillaVolatility, memoise } from '@bellwether/core-math';
import { type MarketQuote, type MarketQuotes, listedTerms } from '@bellwether/market';
import type { Model } from '../episodes/model.js';
import { onTerms } from '../quotes/black-scholes-terms.js';
import { dividendsAfter, eventsBetween } from '../terms/carry.js';
import { MEMORY_MS, compactSnapshots, contractKey, takenTogether } from '../terms/snapshots.js';
import { midOf } from './market-terms.js';
import { type Parity, type Slice, assumedForward, readParity } from './parity.js';
import { type Smile, fitSmile } from './smile.js';
import { tradedAt } from './traded.js';

/** One contract as it was last seen. */
export interface Seen {
  readonly quote: MarketQuote;
  readonly time: number;
  readonly impliedVol: () => number | null;
}

/** Snapshots that were taken together, and what they imply. */
export interface Surface {
  readonly seenAt: number;
  /** When they stood: quotes that are seen while the market is closed are those of its last close. */
  readonly time: number;
  readonly quality?: MarketQuotes['quality'];
  readonly parity?: Parity;
  readonly slices: readonly Slice[];
  readonly seen: ReadonlyMap<string, Seen>;
  smile(expiry: number): Smile | undefined;
}

interface Run {
  readonly snapshots: readonly MarketQuotes[];
  /** The newest fit, and all else that it rests on. */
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

function timeOf({ snapshots: [{ time }] }: Run, { calendar }: Model): number {
  return calendar.nextSession(time).open <= time ? time : calendar.previousSession(time).close;
}

function fitSurface({ snapshots }: Run, time: number, model: Model, spot?: number): Surface {
  const [{ time: seenAt, quality }] = snapshots;
  const byExpiry = new Map<number, MarketQuote[]>();
  for (const quote of snapshots.flatMap(({ quotes }) => quotes)) {
    if (!byExpiry.get(quote.expiry)?.push(quote)) byExpiry.set(quote.expiry, [quote]);
  }
  const slices = Array.from(byExpiry, ([expiry, quotes]): Slice => {
    const { exercise } = listedTerms(quotes[0].root ?? model.symbol, model.calendar.market);
    return { expiry, exercise, quotes };
  }).sort((a, b) => a.expiry - b.expiry);

  const dividends = dividendsAfter(model, time);
  const parity = readParity(slices, time, dividends, model.settings);
  const known = parity ?? (spot === undefined ? undefined : { spot });
  const forwards = new Map(
    slices.map((slice) => [
      slice.expiry,
      parity?.forwards.find(({ expiry }) => expiry === slice.expiry) ??
        (known && assumedForward(slice, time, dividends, model.settings, known)),
    ]),
  );
  const impliedVol = memoise((quote: MarketQuote) => {
    const terms = forwards.get(quote.expiry)?.terms;
    return terms ? vanillaVolatility(onTerms(terms, quote, terms.exercise), midOf(quote)) : null;
  });
  const seen = snapshots.flatMap((snapshot) =>
    snapshot.quotes.map(
      (quote) =>
        [contractKey(quote), { quote, time: snapshot.time, impliedVol: () => impliedVol(quote) }] as const,
    ),
  );
  const smile = memoise((expiry: number) => {
    const forward = forwards.get(expiry);
    return forward && fitSmile(forward, byExpiry.get(expiry) ?? []);
  });
  return { seenAt, time, quality, parity, slices, seen: new Map(seen), smile };
}

/** Newest first. Quotes from before a split name strikes that are gone. */
export function surfacesOf({ runs }: Market, model: Model, now: number): Surface[] {
  return runs.flatMap((run) => {
    const time = timeOf(run, model);
    if (now - time > MEMORY_MS || eventsBetween(model, time, now).some(({ kind }) => kind === 'split'))
      return [];
    // Only quotes that give no forward of their own rest on a bar.
    const spot = tradedAt(model, time)?.close;
    const basisOf = ({ parity }: Surface): string =>
      JSON.stringify([
        model.settings.rate,
        model.settings.yield,
        dividendsAfter(model, time),
        parity ? 0 : spot,
      ]);
    if (!run.fitted || run.fitted.basis !== basisOf(run.fitted.surface)) {
      const surface = fitSurface(run, time, model, spot);
      run.fitted = { basis: basisOf(surface), surface };
    }
    return run.fitted.surface;
  });
}
