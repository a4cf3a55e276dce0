import { BAR_MS, type Bar } from './bar.js';
import { FIRST_YEAR, isPlausibleTime, LAST_YEAR } from './calendar/days.js';
import { formatTime } from './calendar/time.js';

const PRICES = ['open', 'high', 'low', 'close'] as const;
const FIELDS = ['time', ...PRICES, 'volume'] as const;

// Far beyond any market, and far enough inside a double's range that the model can square price x volume.
const MIN_PRICE = 1e-12;
const MAX_PRICE = 1e12;
const MAX_VOLUME = 1e18;

/** Vendors round each price on its own, so an open or close may lie this far outside the range, relatively. */
const ROUNDING = 1e-6;

/** Why these prices and this volume cannot be real, for a bar of any length. */
export function valueFault(bar: Omit<Bar, 'time'>): string | undefined {
  const { open, high, low, close, volume } = bar;
  if (!(Math.min(open, high, low, close) >= MIN_PRICE && Math.max(open, high, low, close) <= MAX_PRICE)) {
    const name = PRICES.find((price) => !(bar[price] >= MIN_PRICE && bar[price] <= MAX_PRICE)) ?? 'open';
    return `${name} is ${bar[name]}, ${bar[name] > 0 ? 'beyond any real price' : 'not a price above zero'}`;
  }
  if (!(volume >= 0 && volume <= MAX_VOLUME)) return `volume is ${volume}, not a real quantity`;
  if (high < low) return `high ${high} is below low ${low}`;
  if (Math.max(open, close) > high * (1 + ROUNDING)) {
    return `high ${high} is below ${open > close ? `open ${open}` : `close ${close}`}`;
  }
  if (Math.min(open, close) < low * (1 - ROUNDING)) {
    return `low ${low} is above ${open < close ? `open ${open}` : `close ${close}`}`;
  }
  return undefined;
}

/** Why a bar cannot be real, such as "high 9 is below low 10", or `undefined` if it can. */
export function barFault(bar: Bar): string | undefined {
  const mistyped = FIELDS.find((field) => typeof (bar[field] as unknown) !== 'number');
  if (mistyped) return `${mistyped} is not a number`;
  if (!isPlausibleTime(bar.time)) return `time is not between ${FIRST_YEAR} and ${LAST_YEAR}`;
  if (bar.time % BAR_MS !== 0) return `time ${formatTime(bar.time)} is not the start of a five-minute bar`;
  return valueFault(bar);
}
