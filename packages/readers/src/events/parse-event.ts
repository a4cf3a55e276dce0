import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type EventKind,
  type MarketEvent,
  EVENT_KINDS,
  excerpt,
  isDividend,
} from '@bellwether/market';
import { type DecimalMark, isBlank, readNumber } from '../tables/cells/number.js';
import { plainName } from '../tables/column-names.js';
import type { Conventions } from '../tables/conventions.js';
import { eventTime } from './event-time.js';

/** An event as a person or a program writes it. */
export interface EventFields {
  readonly symbol?: string | null;
  readonly kind: string;
  /** A date, a time, or a date with `bmo` or `amc`. Without an offset it is in the market's zone. */
  readonly time: string;
  readonly value?: number | string | null;
}

const SYNONYMS: Record<EventKind, readonly string[]> = {
  dividend: ['dividends', 'div', 'cashdividend', 'exdividend', 'exdiv'],
  'special-dividend': [
    'specialdividend',
    'specialdividends',
    'specialdiv',
    'specialcashdividend',
    'dividendspecial',
  ],
  split: ['splits', 'stocksplit'],
  earnings: ['earning'],
  fed: ['fomc'],
  cpi: [],
  jobs: ['nfp', 'payrolls', 'nonfarmpayrolls'],
  news: [],
};

const MAX_SYMBOL_LENGTH = 64;
const MAX_SPLIT = 10_000;
const MAX_DEVIATION = 1;
const RATIO = /^([\d.,]+) ?(?::|\/|-? ?for ?-?) ?([\d.,]+)$/i;

export function kindNamed(text: string): EventKind | undefined {
  const name = plainName(text);
  return EVENT_KINDS.find((kind) => kind === name || SYNONYMS[kind].includes(name));
}

function readSymbol(written: string): string | undefined {
  const symbol = written.trim().normalize('NFC');
  if (symbol.length > MAX_SYMBOL_LENGTH || /\p{C}/u.test(symbol)) {
    throw new InputError(
      `${excerpt(symbol)} is not a symbol. Give up to ${MAX_SYMBOL_LENGTH} printable characters.`,
    );
  }
  return /^(\*|-*)$/.test(symbol) ? undefined : symbol;
}

function readValue(
  kind: EventKind,
  written: number | string,
  mark: DecimalMark | undefined,
): number | undefined {
  const text = String(written).trim();
  const refuse = (rule: string): InputError =>
    new InputError(`${isBlank(text) ? 'The value is missing' : `The value is ${excerpt(text)}`}. ${rule}`);
  const number = (digits: string): number => {
    const value = readNumber(digits, typeof written === 'number' ? 'point' : (mark ?? 'point'));
    if (mark || !digits.includes(',') || !(value > readNumber(digits, 'comma'))) return value;
    throw refuse('Its comma could mark decimals or thousands: use a point, or neither.');
  };

  if (isDividend(kind)) {
    const cash = number(text);
    if (cash > 0 && cash < Infinity) return cash;
    throw refuse('A dividend needs its cash per share, such as 0.26.');
  }
  if (kind === 'split') {
    const [, shares = text, old = '1']: (string | undefined)[] = RATIO.exec(text) ?? [];
    const ratio = number(shares) / number(old);
    if (ratio >= 1 / MAX_SPLIT && ratio <= MAX_SPLIT && ratio !== 1) return ratio;
    throw refuse('A split needs its new shares for one old, such as 4, 3:2, or 0.1 for a reverse split.');
  }
  if (typeof written === 'string' && isBlank(text)) return undefined;
  const deviation = text.endsWith('%') ? number(text.slice(0, -1).trim()) / 100 : number(text);
  if (deviation >= 0 && deviation <= MAX_DEVIATION) return deviation;
  throw refuse(
    `For ${kind}, leave it out, or give the standard deviation of the move, from 0 to ${MAX_DEVIATION}: 5% is 0.05.`,
  );
}

/** One checked event, or an `InputError`. An event's own time, written in UTC, gives the same event again. */
export function parseEvent(
  fields: EventFields,
  calendar: Calendar,
  { dateOrder, decimal }: Conventions = {},
): MarketEvent {
  const kind = kindNamed(fields.kind);
  if (!kind) {
    throw new InputError(
      `${excerpt(fields.kind)} is not a kind of event. Choose from ${EVENT_KINDS.join(', ')}.`,
    );
  }
  const symbol = readSymbol(fields.symbol ?? '');
  const time = eventTime(kind, fields.time.trim(), calendar, dateOrder);
  const value = readValue(kind, fields.value ?? '', decimal);
  return { ...(symbol !== undefined && { symbol }), kind, time, ...(value !== undefined && { value }) };
}
