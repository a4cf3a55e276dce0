import { type Check, type Checks, guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/readers';
import { calendar } from './vocabulary.js';

/** A reader returns a promise, so it rejects where another function would throw. */
function rejecting<Read extends (...args: never[]) => Promise<unknown>>(read: Read, options: Check): Read {
  const checked = guarded(read, { source, options });
  return (async (...args) => checked(...args)) as Read;
}

const source = is.that(
  'a path, a stream, bytes or { text }',
  (given) => Boolean(given) && ['string', 'object'].includes(typeof given),
);
const text = is.optional(is.string);
const signal = is.optional(is.having('aborted', 'an AbortSignal'));
const CONVENTIONS = {
  dateOrder: is.optional(is.oneOf('mdy', 'dmy')),
  decimal: is.optional(is.oneOf('point', 'comma')),
};
const BARS: Checks<Omit<bare.ReadBarsOptions, 'signal'>> = {
  ...CONVENTIONS,
  calendar,
  symbol: text,
  timezone: text,
  stamp: is.optional(is.oneOf('start', 'end')),
  columns: is.optional(is.listOf(is.string)),
  skipBadRows: is.optional(is.boolean),
};

export const readBars: typeof bare.readBars = rejecting(
  bare.readBars,
  is.options<bare.ReadBarsOptions>({ ...BARS, signal }),
);
export const barsFromFile: typeof bare.barsFromFile = guarded(bare.barsFromFile, {
  source,
  options: is.options<bare.BarsFromFileOptions>({ ...BARS, onWarning: is.optional(is.function) }),
});

export const readEvents: typeof bare.readEvents = rejecting(
  bare.readEvents,
  is.options<bare.ReadEventsOptions>({
    ...CONVENTIONS,
    calendar,
    symbols: is.optional(is.listOf(is.string)),
    signal,
  }),
);

export const readMarketQuotes: typeof bare.readMarketQuotes = rejecting(
  bare.readMarketQuotes,
  is.optional(
    is.options<bare.ReadMarketQuotesOptions>({
      ...CONVENTIONS,
      calendar: is.optional(calendar),
      timezone: text,
      quotedAt: text,
      quotedExpiry: text,
      quoteDelay: is.optional(is.finite),
      signal,
    }),
  ),
);

export const readPositions: typeof bare.readPositions = rejecting(
  bare.readPositions,
  is.optional(
    is.options<bare.ReadPositionsOptions>({
      ...CONVENTIONS,
      calendar: is.optional(is.having('market', 'a calendar from createCalendar')),
      signal,
    }),
  ),
);

export const readMarket: typeof bare.readMarket = guarded(bare.readMarket, { nameOrPath: is.string });
