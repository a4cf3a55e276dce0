import { dot } from './dot.js';
import {
  type Comovement,
  type PriceLevels,
  LEAST_RETURNS,
  basketOf,
  comovement,
  standardised,
} from './returns.js';

/** How far betas spread about 1, and correlations about what the reference alone explains. */
const BETA_SPREAD = 0.6;
const CORRELATION_SPREAD = 0.12;
/** A symbol with too little history is taken to follow the reference at least this closely. */
const CAUTIOUS_CORRELATION = 0.5;
/** Each of this many symbols has a factor of its own. Any more load on those, which bounds the work. */
const MOST_FACTORS = 64;
/** A symbol that those before it explain all but this share of adds no factor. */
const LEAST_OWN_VARIANCE = 1e-6;

/** How one underlying moves with the rest. */
export interface Dependence {
  readonly beta: number;
  readonly isBetaKnown: boolean;
  /**
   * On independent factors of variance 1, so that two symbols' correlation is the product of their loadings. Left out
   * if it shares too little history with the others.
   */
  readonly loadings?: readonly number[];
}

/** An estimate pulled towards a prior, by the ratio of their variances. */
function shrunk(estimate: number, noise: number, prior: number, spread: number): number {
  return prior + ((estimate - prior) * spread ** 2) / (spread ** 2 + noise);
}

function isKnown({ count }: Comovement): boolean {
  return count >= LEAST_RETURNS;
}

/** Vasicek's estimate: Journal of Finance 28(5), 1973. */
function betaOf(withReference: Comovement): number {
  const { correlation, relativeSize, effectiveCount } = withReference;
  const prior = isKnown(withReference) ? 1 : Math.max(CAUTIOUS_CORRELATION * relativeSize, 1);
  if (effectiveCount < 3) return prior;
  const noise = (relativeSize ** 2 * (1 - correlation ** 2)) / (effectiveCount - 2);
  return shrunk(correlation * relativeSize, noise, prior, BETA_SPREAD * Math.max(relativeSize / 2, 1));
}

/**
 * Cholesky's rows, for correlations that need not fit together, as pairs with different histories may not. A loading
 * that would explain more than a symbol's whole variance is cut short.
 */
function factorise(count: number, correlation: (i: number, j: number) => number): number[][] {
  const rows: number[][] = [];
  const leaders: number[] = [];
  for (let i = 0; i < count; i++) {
    const row: number[] = [];
    let left = 1;
    for (const [k, leader] of leaders.entries()) {
      const wanted = (correlation(i, leader) - dot(row, rows[leader])) / rows[leader][k];
      row.push(Math.sign(wanted) * Math.min(Math.abs(wanted), Math.sqrt(left)));
      left = Math.max(left - row[k] ** 2, 0);
    }
    if (left > LEAST_OWN_VARIANCE && leaders.length < MOST_FACTORS) {
      row.push(Math.sqrt(left));
      leaders.push(i);
    }
    rows.push(row);
  }
  return rows;
}

/**
 * Betas against `reference` or else the symbols' own basket, and correlations shrunk towards what one common factor
 * explains. That factor comes from the symbols alone, so no figure of risk depends on which reference was chosen.
 */
export function dependenceOf(symbols: readonly PriceLevels[], reference?: PriceLevels): Dependence[] {
  const market = basketOf(symbols.map(standardised));
  const against = reference ?? (symbols.length === 1 ? symbols[0] : basketOf(symbols));
  const known = symbols.flatMap((levels) => {
    const withMarket = comovement(levels, market);
    return isKnown(withMarket) || symbols.length === 1 ? { levels, onMarket: withMarket.correlation } : [];
  });
  // Each symbol is part of the basket, which lends it this much squared correlation even if all are independent.
  const own = 1 / Math.max(known.length, 2);
  const rows = factorise(known.length, (i, j) => {
    const pair = comovement(known[i].levels, known[j].levels);
    const prior = (known[i].onMarket * known[j].onMarket - own) / (1 - own);
    const noise = (1 - pair.correlation ** 2) ** 2 / pair.effectiveCount;
    return isKnown(pair) ? shrunk(pair.correlation, noise, prior, CORRELATION_SPREAD) : prior;
  });
  const loadings = new Map(known.map(({ levels }, index) => [levels, rows[index]]));
  return symbols.map((levels) => {
    if (levels === against) return { beta: 1, isBetaKnown: true, loadings: loadings.get(levels) };
    const withReference = comovement(levels, against);
    return {
      beta: betaOf(withReference),
      isBetaKnown: isKnown(withReference),
      loadings: loadings.get(levels),
    };
  });
}
