import { calendar, syntheticBars } from '@bellwether/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withBars, newestSessions } from '../src/bar-window.js';

const bars = syntheticBars('XYZ', 6 * 78);
const dateOf = (bar) => calendar.sessionAt(bar.time).date;

test('a window holds the last word on each bar of its newest sessions, in whatever batches they came', () => {
  const sent = fc
    .tuple(fc.nat(bars.length - 1), fc.nat())
    .map(([index, volume]) => ({ ...bars[index], volume }));
  fc.assert(
    fc.property(fc.array(fc.array(sent)), fc.integer({ min: 1, max: 7 }), (batches, sessions) => {
      const lastWords = bars.flatMap(({ time }) => batches.flat().findLast((bar) => bar.time === time) ?? []);
      const dates = [...new Set(lastWords.map(dateOf))].slice(-sessions);
      const step = (window, batch) => newestSessions(withBars(window, batch), calendar, sessions);
      expect(batches.reduce(step, [])).toEqual(lastWords.filter((bar) => dates.includes(dateOf(bar))));
    }),
    { seed: 1 },
  );
});
