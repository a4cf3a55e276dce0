import type { Random } from '@bellwether/core-math';
import { LIMITS } from '@bellwether/protocol';

/** Wrong for every field of every message. */
const WRONG = [
  'null',
  'true',
  '{}',
  '[[]]',
  '[null]',
  '{"__proto__":{"a":1}}',
  '-1e999',
  '[-1]',
  `"${'x'.repeat(200)}"`,
];

const pick = <T>(random: Random, items: readonly T[]): T => items[random.integer(items.length)];

/** A valid message with one value, at any depth, replaced by a wrong one. */
function withWrongValue(random: Random, valid: object): string {
  const count = JSON.stringify(valid).split('":').length - 1;
  let countdown = random.integer(count);
  const marked = JSON.stringify(valid, (key, value: unknown) =>
    /^[a-z]/.test(key) && countdown-- === 0 ? '?' : value,
  );
  return marked.replace('"?"', () => pick(random, WRONG));
}

/** Something that is not a valid message, made from one that is. */
export function malformed(random: Random, valid: object, limitBytes: number): Buffer {
  const text = JSON.stringify(valid);
  // Rare, because each is large.
  if (random.integer(200) === 0) return Buffer.from(text.padEnd(limitBytes + 1));
  const damage = pick(random, [
    () => withWrongValue(random, valid),
    () => withWrongValue(random, valid),
    () => text.slice(0, random.integer(text.length)),
    () => text + pick(random, ['}', ',', '\u0000', text]),
    () => '['.repeat(LIMITS.jsonDepth + random.integer(10_000)),
    () => pick(random, WRONG),
    () => Buffer.from(Array.from({ length: 1 + random.integer(200) }, () => random.integer(256))),
  ]);
  return Buffer.from(damage());
}
