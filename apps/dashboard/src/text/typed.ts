import { parseStrikes } from '@bellwether/protocol';

// What people type. Each function throws an error that says how to write it, where it would have to guess.

const NUMBER = /^[+-]?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)$/;

/** Takes any dash for a minus, as this page and most statements print one, and commas between thousands. */
export function typedNumber(text: string): number {
  const plain = text
    .normalize('NFKC')
    .trim()
    .replace(/^[\u2010-\u2015\u2212]\s*/, '-');
  if (!NUMBER.test(plain)) throw new Error('Give a number, such as -70 or 1.5, with a point for decimals.');
  return Number(plain.replaceAll(',', '')) + 0;
}

export function typedQuantity(text: string, whole: boolean): number {
  const quantity = typedNumber(text);
  if (whole && !Number.isInteger(quantity)) throw new Error('Contracts come whole.');
  return quantity;
}

export function typedCost(text: string, most = Infinity): number {
  const cost = typedNumber(text);
  if (cost < 0) throw new Error('A cost cannot be below 0.');
  if (cost > most) throw new Error(`Give ${most} at most.`);
  return cost;
}

/** A comma parts strikes. But between digits it may be a decimal mark, or part thousands, so there we ask. */
export function typedStrikes(text: string): number[] {
  const items = text.trim().split(/,?\s+/);
  for (const item of items) {
    const [, left, right] = /^(\d+),(\d{1,3}(?:\.\d+)?)$/.exec(item) ?? [];
    if (!left) continue;
    const one = /^\d{3}/.test(right) ? left + right : `${left}.${right}`;
    throw new Error(`Is ${item} one strike or two? Write ${one} for one, or "${left}, ${right}" for two.`);
  }
  return parseStrikes(items.join());
}
