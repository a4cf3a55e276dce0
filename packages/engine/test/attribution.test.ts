import { formatTime } from '@bellwether/market';
import { describe, expect, test } from 'vitest';
import { riskOf } from '../src/index.js';
import { codesOf, feb, jumping, option, outlookAt, through } from './books.js';

const SINCE = feb('12T11:00');
const bars = through(SINCE, 100);
const OPTIONS = [option(-10, 'put', 101, 20), option(6, 'call', 99, 27), option(-5, 'call', 90, 13)];
const BOOK = [...OPTIONS, { symbol: 'XYZ', quantity: 200 }];
const since = formatTime(SINCE);

function shareOfOther({ delta, gamma, theta, vega, dividends, other }) {
  return (
    Math.abs(other) / [delta, gamma, theta, vega, dividends].reduce((sum, part) => sum + Math.abs(part), 0)
  );
}

describe('the total is the change in value plus dividends', { tags: ['slow'] }, () => {
  const exDate = feb('17T09:30');
  const later = feb('18T14:00');
  // By the ex-date, the short calls have taken 500 of the 200 shares.
  test.for([
    ['within a day', feb('12T15:00'), {}, 0],
    [
      'at a tick',
      feb('12T15:00'),
      { ticks: [{ time: feb('12T15:02'), price: bars.find(({ time }) => time === feb('12T15:00')).close }] },
      0,
    ],
    ['across an expiry', later, {}, 0],
    [
      'across a dividend',
      later,
      { bars: jumping(bars, exDate, 0.994), events: [{ kind: 'dividend', time: exDate, value: 0.6 }] },
      -180,
    ],
    [
      'across a special dividend',
      later,
      { bars: jumping(bars, exDate, 0.95), events: [{ kind: 'special-dividend', time: exDate, value: 5 }] },
      -1500,
    ],
    [
      'across a split',
      later,
      { bars: jumping(bars, exDate, 0.5), events: [{ kind: 'split', time: exDate, value: 2 }] },
      0,
    ],
  ])('%s', ([, time, inputs, dividends]) => {
    const given = { bars, settings: { rate: 0.04 }, ...inputs };
    const before = riskOf(outlookAt(SINCE, { ...given, ticks: [] }), BOOK);
    const after = riskOf(outlookAt(time, given), BOOK, { since });
    const { total, ...parts } = after.attribution;
    expect(parts.dividends).toBeCloseTo(dividends, 8);
    expect(total).toBeCloseTo(after.value - before.value + dividends, 6);
    expect(Object.values(parts).reduce((sum, part) => sum + part)).toBeCloseTo(total, 8);
    expect(shareOfOther(parts)).toBeLessThan(0.05);
  });
});

test('over one bar, each part is its greek times the change', () => {
  const book = [option(-10, 'call', 100, 20)];
  const [was] = riskOf(outlookAt(SINCE, { bars }), book).underlyings;
  const [is] = riskOf(outlookAt(feb('12T11:05'), { bars }), book, { since }).underlyings;
  const move = is.spot - was.spot;
  expect(Math.abs(is.attribution.delta / (was.delta * move) - 1)).toBeLessThan(0.05);
  expect(Math.abs(is.attribution.gamma / ((was.gamma * move * move) / 2) - 1)).toBeLessThan(0.1);
  expect(is.attribution.theta / was.theta).toBeGreaterThan(0.004);
  expect(is.attribution.theta / was.theta).toBeLessThan(0.025);
});

test('a start that the bars do not reach is named, and one after them has made nothing', () => {
  const outlook = outlookAt(SINCE, { bars });
  const early = riskOf(outlook, BOOK, { since: '2026-02-02T10:00' });
  expect(early).not.toHaveProperty('attribution');
  expect(codesOf(early, 'XYZ')).toContain('no-attribution');
  const { attribution } = riskOf(outlook, BOOK, { since: '2026-02-12' });
  expect(Object.values(attribution)).toEqual(Array(7).fill(expect.closeTo(0, 6)));
  expect(() => riskOf(outlook, BOOK, { since: 'yesterday' })).toThrow(/not a date/);
});
