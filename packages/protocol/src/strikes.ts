import { ProtocolError } from './errors.js';
import { LIMITS } from './limits.js';

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A double holds 15 digits exactly, so rounding to them removes the dust from 0.1 + 0.2. */
const withoutDust = (value: number): number => Number(value.toPrecision(15));

interface Range {
  readonly from: number;
  readonly step: number;
  readonly count: number;
}

function refuse(item: string, remedy: string): never {
  const shown = JSON.stringify(item.length > 40 ? `${item.slice(0, 40)}...` : item);
  throw new ProtocolError('bad_request', `${shown} is not a strike or a range of strikes. ${remedy}`);
}

function parseRange(item: string): Range {
  const parts = item.split(':').map((part) => part.trim());
  const numbers = parts.map((part) => (part.length <= 40 && DECIMAL.test(part) ? Number(part) : NaN));
  if (![1, 3].includes(parts.length) || !numbers.every((value) => value > 0 && value < Infinity)) {
    refuse(item, 'Give numbers above zero, such as 50,52.5, or from:to:step, such as 200:300:5.');
  }
  const [from, to = from, step = 1] = numbers;
  if (to < from) refuse(item, 'A range runs upwards, as 200:300:5 does.');
  const steps = Math.round((to - from) / step);
  return { from, step, count: withoutDust(from + steps * step) > withoutDust(to) ? steps : steps + 1 };
}

/**
 * Reads strikes such as `50,52.5,200:300:5`, and returns them rising, each once. A range includes both ends.
 * Ranges are counted before they are expanded, so that a huge one is refused at once.
 *
 * @throws ProtocolError
 */
export function parseStrikes(text: string): number[] {
  const ranges = text.split(',').map(parseRange);
  const total = ranges.reduce((sum, { count }) => sum + count, 0);
  if (total > LIMITS.strikes) {
    throw new ProtocolError(
      'limit_exceeded',
      `That is ${total} strikes, and the limit is ${LIMITS.strikes}. Narrow the range or widen its step.`,
    );
  }
  const strikes = ranges.flatMap(({ from, step, count }) =>
    Array.from({ length: count }, (_, index) => (index === 0 ? from : withoutDust(from + index * step))),
  );
  return [...new Set(strikes)].sort((a, b) => a - b);
}
