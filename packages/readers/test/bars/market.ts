import { Readable } from 'node:stream';
import { createRandom } from '@bellwether/core-math';
import { BAR_MS, createCalendar, formatTime } from '@bellwether/market';
import { DateTime } from 'luxon';
import { readBars } from '../../src/index.js';

export const nyse = createCalendar('nyse');
export const crypto = createCalendar('crypto');
export const NEW_YORK = 'America/New_York';
export const HEADER = 'time,open,high,low,close,volume';

const HOUR_MS = 3_600_000;
const cents = (price) => Math.round(price * 100) / 100;

/** An invented stock: busy at the open and the close, thin outside regular hours, and each bar opening at the last close. */
export function invent({ dates = ['2026-03-12', '2026-03-13'], stepMs = BAR_MS, extended = false } = {}) {
  const random = createRandom(7);
  const bars = [];
  let close = 1234.5;
  for (const session of dates.map((date) => nyse.sessionOn(date))) {
    const [from, to] = extended
      ? [session.open - 5.5 * HOUR_MS, session.close + 4 * HOUR_MS]
      : [session.open, session.close];
    for (let time = from; time < to; time += stepMs) {
      const open = close;
      close = cents(open + random.normal());
      const fromEdge = Math.min(time - session.open, session.close - stepMs - time) / HOUR_MS;
      const usual = fromEdge < 0 ? 200 : 10_000 * (1 + 4 * Math.exp(-4 * fromEdge));
      bars.push({
        time,
        open,
        high: cents(Math.max(open, close) + random.uniform()),
        low: cents(Math.min(open, close) - random.uniform()),
        close,
        volume: Math.round(usual * (0.7 + 0.6 * random.uniform())),
      });
    }
  }
  return bars;
}

export const ohlc = (bar) => [bar.open, bar.high, bar.low, bar.close];
export const ohlcv = (bar) => [...ohlc(bar), bar.volume];

/** A time as a clock in some zone shows it, in one of luxon's formats. */
export function local(time, format = 'yyyy-MM-dd HH:mm:ss', zone = NEW_YORK) {
  return DateTime.fromMillis(time, { zone, locale: 'en-US' }).toFormat(format);
}

/** Lines of text: the header, if any, and a row of cells for each bar. */
export function table(header, bars, cellsOf, delimiter = ',') {
  return [...(header ? [header] : []), ...bars.map((bar, index) => cellsOf(bar, index).join(delimiter))].join(
    '\n',
  );
}

export const ownFormat = (bars) => table(HEADER, bars, (bar) => [formatTime(bar.time), ...ohlcv(bar)]);

/** Reads text, bytes or a list of chunks. */
export function read(content, options = {}) {
  return readBars(Readable.from([content].flat()), { calendar: nyse, ...options });
}

/** A refusal or a diagnostic as one text, with its remedies: "... {timezone=UTC}". */
export const spelt = ({ message, remedies = [] }) =>
  [message, ...remedies.map(({ option, value }) => `{${option}${value ? `=${value}` : ''}}`)].join(' ');

export const refusalOf = (reading) => reading.then(() => 'It was read.', spelt);
