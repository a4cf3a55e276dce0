import { formatTime } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { Chain, Quote } from '../terms/chain.js';
import { contractKey } from '../terms/snapshots.js';
import { compare, ourSmile } from './compare.js';
import { disagreements } from './disagreements.js';
import { isBeforeEarnings, markExpiries, markOf } from './marks.js';
import type { Surface } from './surfaces.js';

function lastSeen(surfaces: readonly Surface[], expiry: number, { strike, right }: Quote): Quote['market'] {
  const key = contractKey({ expiry, strike, right });
  const seen = surfaces.find((surface) => surface.seen.has(key))?.seen.get(key);
  if (!seen) return null;
  return {
    time: formatTime(seen.time),
    bid: seen.quote.bid,
    ask: seen.quote.ask,
    impliedVol: seen.impliedVol(),
  };
}

function ageWarnings(outlook: ReadyOutlook, surfaces: readonly Surface[]): string[] {
  const { calendar } = outlook.model;
  const newest = surfaces.at(0)?.seenAt;
  if (newest === undefined)
    return [
      "The market's quotes are too old to use: they have expired, or date from over five days ago or before a split.",
    ];
  if (isBeforeEarnings(outlook, surfaces[0]))
    return ["The market's newest quotes are from before the earnings report, so they give no marks."];
  const { open, close } = calendar.nextSession(newest);
  const wholeSessionEnd = open >= newest ? close : calendar.nextSession(close).close;
  return presentOf(outlook).time < wholeSessionEnd
    ? []
    : [`The market's newest quotes are from ${formatTime(newest)}, and a whole session has passed since.`];
}

/**
 * Adds the market to a chain's quotes. For the edge, both prices are European and at the market's forward and
 * discount, so call and put have the same, and no rate, dividend or stale spot can pass for one.
 */
export function besideMarket(
  outlook: ReadyOutlook,
  surfaces: readonly Surface[],
  quotes: readonly Quote[],
): Required<Pick<Chain, 'quotes' | 'comparisons' | 'warnings'>> & Pick<Chain, 'marketQuality'> {
  const expiries = [...new Set(quotes.map(({ expiry }) => expiry))];
  const until = Math.max(0, ...expiries.map(Date.parse));
  const marks = markExpiries(outlook, surfaces, until);
  const series = expiries.map((text) => {
    const expiry = Date.parse(text);
    const market = marks.get(expiry);
    return { text, expiry, smiles: market && { market, ours: ourSmile(outlook, market) } };
  });
  const quality = surfaces.at(0)?.quality;
  return {
    quotes: series.flatMap(({ text, expiry, smiles }) =>
      quotes
        .filter((quote) => quote.expiry === text)
        .map((quote) => {
          const market = lastSeen(surfaces, expiry, quote);
          const mark = markOf(smiles?.market, quote.strike, quote.right);
          if (!smiles || mark === null) return { ...quote, market, mark, edge: null };
          const { forward, discount, call } = smiles.market;
          const moneyness = quote.strike / forward;
          return {
            ...quote,
            market,
            mark,
            edge: discount * forward * (smiles.ours.call(moneyness) - call(moneyness)),
          };
        }),
    ),
    comparisons: series.flatMap(({ smiles }) => (smiles ? compare(outlook, smiles.market, smiles.ours) : [])),
    ...(quality && { marketQuality: quality }),
    warnings: [...ageWarnings(outlook, surfaces), ...disagreements(outlook, surfaces, until)],
  };
}
