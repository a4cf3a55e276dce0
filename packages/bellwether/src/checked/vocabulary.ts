import { type Check, guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/market';
import { right } from './numbers.js';

export const calendar: Check = is.having('nextSession', 'a calendar from createCalendar');
export const time: Check = is.numberThat('a time in epoch milliseconds', (value) => !Number.isNaN(value));

export const createCalendar: typeof bare.createCalendar = guarded(bare.createCalendar, {
  market: is.anything,
  options: is.optional(is.options<bare.CalendarOptions>({ closures: is.optional(is.listOf(is.string)) })),
});
export const parseTime: typeof bare.parseTime = guarded(bare.parseTime, {
  text: is.string,
  calendar: is.optional(calendar),
});
export const parseExpiry: typeof bare.parseExpiry = guarded(bare.parseExpiry, { text: is.string, calendar });
export const formatTime: typeof bare.formatTime = guarded(bare.formatTime, {
  time: (value, name) => time(value instanceof Date ? value.getTime() : value, name),
});

export const parseOptionSymbol: typeof bare.parseOptionSymbol = guarded(bare.parseOptionSymbol, {
  text: is.string,
});
export const listedTerms: typeof bare.listedTerms = guarded(bare.listedTerms, {
  root: is.string,
  market: is.string,
});
export const formatOptionSymbol: typeof bare.formatOptionSymbol = guarded(bare.formatOptionSymbol, {
  option: is.shape<bare.OptionSymbol>({
    root: is.string,
    expiry: is.that(
      'a date such as 2026-06-18',
      (date) => typeof date === 'string' && bare.dayOfDate(date) > 0,
    ),
    strike: is.positive,
    right,
  }),
  // `map` passes an index here.
  market: is.that("a market's name", (market) => typeof market !== 'object'),
});
