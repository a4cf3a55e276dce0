import { expect, test } from 'vitest';
import { barFault } from '../src/index.js';

const bar = { time: Date.parse('2026-03-10T14:35Z'), open: 10, high: 11, low: 9, close: 10.5, volume: 100 };

test.each([{}, { volume: 0 }, { open: 10, high: 10, low: 10, close: 10 }, { close: 11.000001 }])(
  'accepts %o',
  (change) => expect(barFault({ ...bar, ...change })).toBeUndefined(),
);

test.each([
  [{ time: bar.time + 60_000 }, /14:36:00Z is not the start/],
  [{ time: bar.time / 1000 }, /time is not between/],
  [{ time: NaN }, /time is not between/],
  [{ low: -1 }, /low is -1/],
  [{ close: NaN }, /close is NaN/],
  [{ high: Infinity }, /high is Infinity/],
  [{ volume: -5 }, /volume is -5/],
  [{ high: 8 }, /high 8 is below low 9/],
  [{ close: 12 }, /high 11 is below close 12/],
  [{ open: 8 }, /low 9 is above open 8/],
])('names the fault of %o', (change, fault) => expect(barFault({ ...bar, ...change })).toMatch(fault));
