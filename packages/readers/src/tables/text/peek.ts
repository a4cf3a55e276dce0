/** The first chunks of a stream, until `isEnough` or its end, and the whole stream again. */
export async function peek<Chunk>(
  source: AsyncIterable<Chunk>,
  isEnough: (head: readonly Chunk[]) => boolean,
): Promise<[head: Chunk[], whole: AsyncIterable<Chunk>]> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  while (!isEnough(head)) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
  }
  async function* whole(): AsyncGenerator<Chunk> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, whole()];
}

/** For `peek`: enough is this many bytes or characters. */
export function atLeast(length: number): (head: readonly { length: number }[]) => boolean {
  let total = 0;
  return (head) => (total += head.at(-1)?.length ?? 0) >= length;
}
