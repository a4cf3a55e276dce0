import { extend } from '@bellwether/core-math';
import { formatTime } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { Chain, Quote } from '../terms/chain.js';
import { diagnosed } from '../terms/result.js';
import { contractKey } from '../terms/snapshots.js';
import { ageWarnings } from './age.js';
import { compare } from './compare.js';
import { disagreements } from './disagreements.js';
import { unlessSellsForMore } from './exercise.js';
import type { MarkedExpiry } from './marked-expiries.js';
import { markOf } from './marks.js';
import type { Surface } from './surfaces.js';
import { whyUntradable } from './tradable.js';

function lastSeen(
  outlook: ReadyOutlook,
  surfaces: readonly Surface[],
  key: string,
  mark: number | null,
): Quote['market'] {
  const seen = surfaces.find((surface) => surface.sightings.has(key))?.sightings.get(key);
  if (!seen) return null;
  const untradable = whyUntradable(outlook, seen, mark);
  return {
    time: formatTime(seen.time),
    bid: seen.quote.bid,
    ask: seen.quote.ask,
    impliedVol: seen.impliedVol(),
    ...(untradable && { untradable }),
  };
}

/**
 * For the edge, both prices are European and at the market's forward and discount, so call and put have the same,
 * and no rate, dividend or stale spot can pass for one.
 */
function edgeOf({ market, ours }: MarkedExpiry, strike: number): number {
  const moneyness = strike / market.forward;
  return market.discount * market.forward * (ours.call(moneyness) - market.call(moneyness));
}

/** Puts the market's quotes, marks and edges beside the model's. */
export function addMarks(
  chain: Chain,
  outlook: ReadyOutlook,
  surfaces: readonly Surface[],
  marked: ReadonlyMap<number, MarkedExpiry>,
): Chain {
  const { spot } = presentOf(outlook);
  const checked = chain.quotes.map((quote) => {
    const { strike, right } = quote;
    const expiry = Date.parse(quote.expiry);
    const smiles = marked.get(expiry);
    const mark = markOf(smiles?.market, strike, right);
    const edge = smiles && mark !== null ? edgeOf(smiles, strike) : null;
    const market = lastSeen(outlook, surfaces, contractKey({ expiry, strike, right }), mark);
    return unlessSellsForMore(extend(quote, { market, mark, edge }), spot);
  });
  const quotes = checked.map(({ quote }) => quote);
  const until = Math.max(0, ...quotes.slice(-1).map(({ expiry }) => Date.parse(expiry)));
  const quality = surfaces.at(0)?.quality;
  return {
    ...chain,
    quotes,
    comparisons: Array.from(marked.values(), ({ market, ours }) => compare(outlook, market, ours)),
    ...(quality && { marketQuality: quality }),
    ...diagnosed([
      ...chain.diagnostics,
      ...checked.flatMap(({ diagnostics }) => diagnostics),
      ...ageWarnings(outlook, surfaces),
      ...disagreements(outlook, surfaces, until),
    ]),
  };
}
