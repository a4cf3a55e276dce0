import { type Check, is } from '@bellwether/core-math';
import type { Inputs } from '@bellwether/engine';
import {
  EVENT_KINDS,
  type MarketEvent,
  type MarketQuote,
  type MarketQuotes,
  isDividend,
} from '@bellwether/market';
import { anyNumber, right } from './numbers.js';
import { time } from './vocabulary.js';

const eventFields = is.shape<MarketEvent>({
  symbol: is.optional(is.string),
  kind: is.oneOf(...EVENT_KINDS),
  time,
  value: is.optional(is.nonNegative),
  projected: is.optional(is.boolean),
});

const event: Check = (value, name) => {
  eventFields(value, name);
  const { kind, value: size } = value as MarketEvent;
  // Without its size, it would be passed over.
  if (kind === 'split') is.positive(size, `${name}.value`);
  else if (isDividend(kind)) is.nonNegative(size, `${name}.value`);
};

const snapshot = is.shape<MarketQuotes>({
  symbol: is.optional(is.string),
  time,
  quality: is.optional(is.oneOf('delayed', 'indicative', 'synthetic')),
  quotes: is.listOf(
    is.shape<MarketQuote>({
      expiry: time,
      strike: is.positive,
      right,
      bid: anyNumber,
      ask: anyNumber,
      root: is.optional(is.string),
    }),
  ),
});

// The engine checks each bar itself, and passes over wild ticks.
const inputs = is.shape<Inputs>({
  bars: is.optional(is.listOf(is.object)),
  events: is.optional(is.listOf(event)),
  marketQuotes: is.optional(is.listOf(snapshot)),
  ticks: is.optional(is.listOf(is.shape({ time: anyNumber, price: anyNumber }))),
  sourceDiagnostics: is.optional(is.listOf(is.object)),
});

const FIELDS = ['bars', 'events', 'marketQuotes', 'ticks', 'sourceDiagnostics'];

/** A reader's result has further fields and may be passed whole, but an object with none of ours would do nothing. */
const hasAnyField = is.that(`a bar, bars, or an object with any of ${FIELDS.join(', ')}`, (value) => {
  const keys = Object.keys(value as object);
  return keys.length === 0 || keys.some((key) => FIELDS.includes(key));
});

export const input: Check = (value, name) => {
  if (Array.isArray(value)) return;
  is.object(value, name);
  if ('time' in (value as object)) return;
  hasAnyField(value, name);
  inputs(value, name);
};
