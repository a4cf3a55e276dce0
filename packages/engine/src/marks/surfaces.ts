import { groupBy, memoise, memoiseWeakly, vanillaVolatility } from '@bellwether/core-math';
import { sameItems } from '@bellwether/forecast';
import { type MarketQuote, type MarketQuotes, listedTerms } from '@bellwether/market';
import type { Model } from '../episodes/model.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { onTerms } from '../quotes/black-scholes-terms.js';
import { dividendsAfter, isRestruckBetween } from '../terms/carry.js';
import { MEMORY_MS, contractKey, takenTogether } from '../terms/snapshots.js';
import { midOf } from './market-terms.js';
import { type Parity, type Slice, assumedForward, readParity } from './parity.js';
import { type Smile, fitSmile } from './smile.js';
import { tradedAt } from './traded.js';

/** One contract as it was last seen. */
export interface Sighting {
  readonly quote: MarketQuote;
  readonly time: number;
  readonly quality?: MarketQuotes['quality'];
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
  readonly sightings: ReadonlyMap<string, Sighting>;
  smile(expiry: number): Smile | undefined;
}

/** Snapshots that were taken together, newest first. */
type Run = readonly MarketQuotes[];

function timeOf([{ time }]: Run, { calendar }: Model): number {
  return calendar.nextSession(time).open <= time ? time : calendar.previousSession(time).close;
}

function fitSurface(snapshots: Run, time: number, model: Model): Surface {
  const [{ time: seenAt, quality }] = snapshots;
  const byExpiry = groupBy(
    snapshots.flatMap(({ quotes }) => quotes),
    ({ expiry }) => expiry,
  );
  const slices = Array.from(byExpiry, ([expiry, quotes]): Slice => {
    const { exercise } = listedTerms(quotes[0].root ?? model.symbol, model.calendar.market);
    return { expiry, exercise, quotes };
  }).sort((a, b) => a.expiry - b.expiry);

  const dividends = dividendsAfter(model, time);
  const parity = readParity(slices, time, dividends, model.settings);
  const spot = tradedAt(model, time)?.close;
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
  const sightings = snapshots.flatMap((snapshot) =>
    snapshot.quotes.map(
      (quote) =>
        [
          contractKey(quote),
          { quote, time: snapshot.time, quality: snapshot.quality, impliedVol: () => impliedVol(quote) },
        ] as const,
    ),
  );
  const smile = memoise((expiry: number) => {
    const forward = forwards.get(expiry);
    return forward && fitSmile(forward, byExpiry.get(expiry) ?? []);
  });
  return { seenAt, time, quality, parity, slices, sightings: new Map(sightings), smile };
}

/** All that a surface rests on beside its quotes. Only quotes that give no forward of their own rest on a bar. */
function basisOf(model: Model, { time, parity }: Pick<Surface, 'time' | 'parity'>): (number | undefined)[] {
  const dividends = dividendsAfter(model, time).flatMap((paid) => [paid.time, paid.amount]);
  const spot = parity ? undefined : tradedAt(model, time)?.close;
  return [model.settings.rate, model.settings.yield, spot, ...dividends];
}

const runsOf = memoiseWeakly(takenTogether);
/** A surface outlives bars and ticks, until its basis changes. */
const fitted = new WeakMap<Run, { readonly surface: Surface; readonly basis: readonly unknown[] }>();

function surfaceOf(run: Run, time: number, model: Model): Surface {
  const known = fitted.get(run);
  if (known && sameItems(known.basis, basisOf(model, known.surface))) return known.surface;
  const surface = fitSurface(run, time, model);
  fitted.set(run, { surface, basis: basisOf(model, surface) });
  return surface;
}

/** Newest first, or undefined if the market was never quoted. Quotes from before a change of strikes are left out. */
export function surfacesOf(outlook: ReadyOutlook): Surface[] | undefined {
  const { model, snapshots } = outlook;
  if (!snapshots) return undefined;
  const now = presentOf(outlook).time;
  return runsOf(snapshots).flatMap((run) => {
    const time = timeOf(run, model);
    return now - time > MEMORY_MS || isRestruckBetween(model, time, now) ? [] : surfaceOf(run, time, model);
  });
}
