export { SITES, locate, placeFirstKnots, site, tabulate } from './basis';
export { followHedge, stopPaths, sumCosts } from './contract';
export { valueHoldings } from './dividends';
export { sumGains, sumGram, sumStatePrices } from './expiry';
export { groupPoints, projectPayoff } from './projection';
export { learnSegment, learnTransition } from './segment';

/** Memory from here on is the caller's. */
export const heapBase: usize = __heap_base;
