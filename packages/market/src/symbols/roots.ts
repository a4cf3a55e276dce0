import { underlyingOf } from './listed-terms.js';
import { optionNamed } from './option-symbol.js';

/** Whether options with this root are on this symbol, however its vendor spells it: BRKB on BRK.B, SPXW on ^SPX. */
export function isRootOf(root: string, symbol: string): boolean {
  return underlyingOf(root) === underlyingOf(symbol);
}

/** Whether a root ends in a digit, as XYZ1, on the market where that marks an adjusted series. After a merger, XYZ is gone. */
export function isAdjustedRoot(root: string, market: string): boolean {
  return market === 'nyse' && /\D\d$/.test(root);
}

/**
 * Whether a root is the symbol's with a digit after it, as XYZ1. The OCC names contracts so when a split or a merger has
 * changed what they deliver.
 */
export function isAdjustedRootOf(root: string, symbol: string): boolean {
  return /\D\d$/.test(root) && isRootOf(root.slice(0, -1), symbol);
}

/** Finds which of `symbols` a position is in, or is an option on, adjusted or not. */
export function underlyingAmong(symbols: readonly string[]): (position: string) => string | undefined {
  const exact = new Set(symbols);
  const byTicker = new Map(symbols.toReversed().map((symbol) => [underlyingOf(symbol), symbol]));
  return (position) => {
    const root = optionNamed(position)?.root;
    const name = root ?? position;
    if (exact.has(name)) return name;
    const unadjusted = root?.replace(/(?<=\D)\d$/, '') ?? name;
    return byTicker.get(underlyingOf(name)) ?? byTicker.get(underlyingOf(unadjusted));
  };
}

/** What to tell a user who prices contracts with this root on the bars of a symbol, if anything. */
export function rootWarning(root: string, symbol: string): string | undefined {
  if (isRootOf(root, symbol)) return undefined;
  return isAdjustedRootOf(root, symbol)
    ? `The ${root} contracts were adjusted for a corporate action, and may deliver something other than 100 shares. ` +
        `They are priced as plain options on ${symbol}, which can be far from their value.`
    : `The ${root} contracts are priced on the bars of ${symbol}.`;
}
