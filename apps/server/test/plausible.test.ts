import { calendar, syntheticBars } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { checkPlausible } from '../src/intake/plausible.js';
import { scaled } from './support.js';

const DAY = 86_400_000;
const bars = syntheticBars('XYZ', 160);
const NOW = Date.UTC(2026, 5, 1);
const later = (bar, days) => ({ ...bar, time: bar.time + days * DAY });
/** 156 is an open, and 150 is late in a session. */
const upTo = (index) => bars.slice(0, index);

test.for([
  ['a price that doubles in one bar', upTo(150), [scaled(bars[150], 2)]],
  ['a 50-for-1 split', upTo(156), [scaled(bars[156], 1 / 50)]],
  ['a 1-for-1,000 reverse split', upTo(156), [scaled(bars[156], 1000), scaled(bars[157], 1000)]],
  ['one bar after a gap of months', upTo(150), [later(bars[150], 140)]],
  ['two bars after a gap of a year', upTo(150), [later(bars[150], 364), later(bars[151], 364)]],
  ['a late bar from long ago', upTo(150), [later(bars[0], -700)]],
  ['a true bar after a wild one', [...upTo(156), scaled(bars[156], 1000)], [bars[157]]],
  ['a true bar after a wild first one', [scaled(bars[0], 1e6)], [bars[1]]],
  ['the correction of a wild bar', [...upTo(156), scaled(bars[156], 1000)], [bars[156]]],
  [
    'a simulation that runs ahead of the wall clock',
    upTo(156).map((bar) => later(bar, 700)),
    [later(bars[156], 700)],
  ],
])('accepts %s', ([, known, posted]) => {
  expect(() => checkPlausible(known, posted, calendar, NOW)).not.toThrow();
});

test.for([
  ['a price in cents', upTo(150), [scaled(bars[150], 100)], /no market moves so far/],
  ['a wild open', upTo(156), [scaled(bars[156], 1e6)], /no market moves so far/],
  ['a wild high', upTo(150), [{ ...bars[150], high: 1e6 }], /its high/],
  ['a wild bar within a batch', [], [...upTo(9), scaled(bars[9], 1e-4), bars[10]], /no market moves so far/],
  ['a mistyped year', upTo(150), [later(bars[150], 364)], /together with the bar after it/],
  ['a leap into the future', upTo(150), [later(bars[150], 700), later(bars[151], 700)], /in the future/],
  ['a first bar years ahead', [], [later(bars[0], 3640)], /over a year in the future/],
])('refuses %s', ([, known, posted, reason]) => {
  expect(() => checkPlausible(known, posted, calendar, NOW)).toThrow(reason);
});
