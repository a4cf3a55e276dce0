import type { ReadyOutlook } from '../outlook/outlook.js';
import type { QuotedContracts } from '../quotes/contracts.js';
import type { Surface } from './surfaces.js';
import { ordinaryVariance } from './variances.js';

const DEVIATIONS_EACH_SIDE = 3;

/** What the market quotes near the money. It goes by the newest bar, so that no tick changes the contracts. */
export function listedIn(outlook: ReadyOutlook, surfaces: readonly Surface[]): QuotedContracts | undefined {
  const { time, spot } = outlook.fit;
  const slices = surfaces
    .filter(({ quality }) => quality !== 'synthetic')
    .flatMap((surface) => surface.slices)
    .filter(({ expiry }) => expiry > time);
  if (slices.length === 0) return undefined;
  return {
    expiries: [...new Set(slices.map(({ expiry }) => expiry))].sort((a, b) => a - b),
    strikes(expiry) {
      const quotes = slices.filter((slice) => slice.expiry === expiry).flatMap((slice) => slice.quotes);
      if (quotes.length === 0) return [];
      const smile = surfaces.find((surface) => surface.smile(expiry))?.smile(expiry);
      const deviation = smile
        ? smile.vol(smile.forward) * Math.sqrt(smile.terms.years)
        : Math.sqrt(ordinaryVariance(outlook, time, expiry));
      const distance = (strike: number): number => Math.abs(Math.log(strike / spot));
      return (
        [...new Set(quotes.map(({ strike }) => strike))]
          .sort((a, b) => distance(a) - distance(b))
          // In an expiry's last minutes, three deviations may hold no strike.
          .filter((strike, rank) => rank < 2 || distance(strike) <= DEVIATIONS_EACH_SIDE * deviation)
      );
    },
  };
}
