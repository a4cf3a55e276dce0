/**
 * Which symbols each pricer should have: shares that differ by one at most, reached with the fewest moves for those
 * shares. Every pricer works out the same plan from the same facts, and claims only its own part.
 */
export function fairShares(
  symbols: readonly string[],
  pricers: readonly string[],
  ownerOf: (symbol: string) => string | undefined,
): Map<string, string[]> {
  const ranked = pricers.toSorted();
  const shares = new Map(ranked.map((pricer) => [pricer, [] as string[]]));
  const quotas = new Map(
    ranked.map((pricer, rank) => [pricer, Math.ceil((symbols.length - rank) / ranked.length)]),
  );

  const loose: string[] = [];
  for (const symbol of symbols.toSorted()) {
    const owner = ownerOf(symbol) ?? '';
    const share = shares.get(owner);
    (share && share.length < (quotas.get(owner) ?? 0) ? share : loose).push(symbol);
  }
  for (const [pricer, share] of shares)
    share.push(...loose.splice(0, (quotas.get(pricer) ?? 0) - share.length));
  return shares;
}
