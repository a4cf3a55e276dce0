/** The share of items that pass a test; 0 if there are none. */
export function shareOf<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  return items.length === 0 ? 0 : items.filter(passes).length / items.length;
}

/** The item with the highest score; the first of them in a tie. */
export function bestOf<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let best: { item: Item; score: number } | undefined;
  for (const item of items) {
    const candidate = { item, score: score(item) };
    if (!best || candidate.score > best.score) best = candidate;
  }
  return best?.item;
}

/** The most frequent item; the first of them in a tie. */
export function commonest<Item>(items: Iterable<Item>): Item | undefined {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return bestOf(counts, ([, count]) => count)?.[0];
}
