import { InputError } from '@bellwether/core-math';
import { createCalendar, parseCalendar, parseExpiry, parseOptionSymbol } from '@bellwether/market';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readEvents, readMarketQuotes, readPositions, readPricePaths } from '../src/index.js';
import { BROKER_EXPORTS } from './broker-exports.js';
import { QUOTE_FILES } from './quote-files.js';

const calendar = createCalendar('nyse');
const isPrice = (price) => price > 0 && price < Infinity;
const texts = (files) => Object.values(files).map((lines) => lines.join('\n'));

const CALENDAR = {
  version: 1,
  name: 'harbour',
  zone: 'Asia/Hong_Kong',
  covers: { from: '2026-01-01', to: '2026-12-31' },
  hours: ['09:30-12:00', '13:00-16:00'],
  hoursFrom: { '2026-07-01': ['17:00-16:30'] },
  specialDays: { '2026-03-24': ['09:30-12:00'] },
  holidays: { '2026-01-01': 'New Year' },
};

function jsonOrText(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Each parser's samples, and whether what it made of a text is sound. The bars' fuzz is in files/faults.test.ts. */
const PARSERS = {
  events: [
    [
      'symbol,kind,time,value\nXYZ,dividend,2026-03-12,0.26\nXYZ,split,2/2/2026,3:2\nXYZ,earnings,2026-01-29 amc,5%\n,cpi,2026-03-11T08:30,',
      '{"events": [{"symbol": "XYZ", "kind": "dividend", "time": "2026-03-12", "value": 0.26}]}',
    ],
    async (text) =>
      (await readEvents({ text }, { calendar })).events.every(
        ({ time, value }) =>
          Number.isFinite(time) && (value === undefined || (value >= 0 && value < Infinity)),
      ),
  ],
  paths: [
    [
      '100,101.5,99.25\n100,98,97.5\n100,100,102',
      '100;101,5;99,25\n100;98;97,5',
      '[[100, 101.5], [100, 98]]',
    ],
    async (text) => (await readPricePaths({ text })).paths.every((path) => path.every(isPrice)),
  ],
  'market quotes': [
    texts(QUOTE_FILES),
    async (text) =>
      (await readMarketQuotes({ text })).snapshots.every(({ time, quotes }) =>
        quotes.every(
          ({ expiry, strike, bid, ask }) => expiry > time && [strike, bid, ask].every(isPrice) && bid <= ask,
        ),
      ),
  ],
  positions: [
    [
      ...texts(BROKER_EXPORTS),
      'XYZ 100\n.XYZ260618C52.5 -10',
      'symbol,expiry,strike,right,qty\nXYZ,6/18/26,52.5,C,-10',
    ],
    async (text) => {
      const { positions, leftOut } = await readPositions({ text });
      const again = await readPositions({
        text: JSON.stringify([{ symbol: 'ZZZ', quantity: 1 }, ...positions]),
      });
      expect(again.positions.slice(1)).toEqual(positions);
      return [...positions, ...leftOut].every(
        ({ symbol, quantity }) => !/\p{Cc}/u.test(symbol) && Number.isFinite(quantity),
      );
    },
  ],
  calendars: [
    [JSON.stringify(CALENDAR)],
    (text) => {
      const { open, close } = createCalendar(parseCalendar(jsonOrText(text))).nextSession(
        Date.parse('2026-07-01'),
      );
      return open < close;
    },
  ],
  expiries: [
    ['2026-03-13', '2026-03-13T15:30', '2026-03-13T15:30:00-04:00'],
    (text) => !!calendar.sessionAt(parseExpiry(text, calendar) - 1),
  ],
  'option symbols': [
    ['XYZ260618C00052500', 'XYZ 06/18/2026 52.50 C', 'BTC-7FEB25-0d625-P'],
    (text) => isPrice(parseOptionSymbol(text).strike),
  ],
};

const junk = fc.oneof(
  fc.constantFrom(...',;"\n\t -+.:/()[]{}$eZ\0\x1b', '', '1e999', 'null', '__proto__', '9999999999999'),
  fc.constantFrom(...'0123456789'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const edits = fc.array(fc.tuple(fc.noBias(fc.nat(5000)), fc.constantFrom(0, 0, 1, 1, 1, 2, 40), junk), {
  minLength: 1,
  maxLength: 3,
});

test.each(Object.entries(PARSERS))(
  'damaged %s give a sound result or a clear refusal',
  { tags: 'slow' },
  async (_, [samples, isSound]) => {
    let read = 0;
    const law = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
      const text = changes.reduce((sofar, [place, cut, added]) => {
        const at = place % (sofar.length + 1);
        return sofar.slice(0, at) + added + sofar.slice(at + cut);
      }, sample);
      try {
        expect(await isSound(text), text).toBe(true);
        read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^\P{Cc}{20,900}$/u);
      }
    });
    await fc.assert(law, { seed: 1, numRuns: 400 });
    expect(read).toBeGreaterThan(0);
  },
);
