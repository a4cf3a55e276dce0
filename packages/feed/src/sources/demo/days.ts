import type { Random } from '@bellwether/core-math';
import { Weekday, weekdayOf } from '@bellwether/market';

/** One day of the synthetic market, before it is cut into bars. */
export interface Day {
  /** Days since 1970-01-01. */
  readonly index: number;
  readonly logOpen: number;
  readonly logClose: number;
  /** Standard deviation of the move from open to close. */
  readonly deviation: number;
  /** The same, for the night before it. */
  readonly nightDeviation: number;
  /** Shares traded, roughly. */
  readonly volume: number;
}

/** Log volatility is AR(1) from day to day, with a half-life of about two weeks. */
const VOL_MEMORY = 0.93;
const VOL_SPREAD = 0.25;
/** The daily pull of the log price to its usual level. It is too weak to trade on, and keeps decades in range. */
const PRICE_PULL = 0.002;
/** The night's share of a stock's variance. */
const NIGHT_SHARE = 0.2;

function logUniform(random: Random, low: number, high: number): number {
  return low * (high / low) ** random.uniform();
}

/** Student's t with five degrees of freedom, at unit variance. */
function fatTailed(random: Random): number {
  return random.normal() * Math.sqrt(1.5 / random.gamma(2.5));
}

function isWeekend(index: number): boolean {
  return weekdayOf(index) === Weekday.Saturday || weekdayOf(index) === Weekday.Sunday;
}

/**
 * Every day since 1970. Starting at a fixed date takes a few milliseconds and makes a day's prices independent of
 * where a caller starts, so a restarted demo carries on the same market. A holiday's move joins the next night's.
 */
export function* days(random: Random, roundTheClock: boolean): Generator<Day, never> {
  const usualLogPrice = Math.log(logUniform(random, 60, 300));
  const usualDeviation = logUniform(random, 0.22, 0.5) / Math.sqrt(roundTheClock ? 365 : 252);
  const usualVolume = logUniform(random, 5e8, 5e9) / Math.exp(usualLogPrice);
  const nightShare = roundTheClock ? 0 : NIGHT_SHARE;

  let logClose = usualLogPrice;
  let logVol = 0;
  for (let index = 0; ; index++) {
    if (!roundTheClock && isWeekend(index)) continue;
    logVol = VOL_MEMORY * logVol + VOL_SPREAD * Math.sqrt(1 - VOL_MEMORY ** 2) * random.normal();
    const level = Math.exp(logVol - VOL_SPREAD ** 2);
    const deviation = usualDeviation * level * Math.sqrt(1 - nightShare);
    const nightDeviation = usualDeviation * level * Math.sqrt(nightShare);
    const logOpen = logClose + nightDeviation * fatTailed(random);
    logClose = logOpen + deviation * random.normal() + PRICE_PULL * (usualLogPrice - logOpen);
    yield { index, logOpen, logClose, deviation, nightDeviation, volume: usualVolume * level };
  }
}

/** A stock's session on a weekend, which `days` leaves out. It starts from Friday's close, and Monday gaps from it. */
export function weekendDay(friday: Day, index: number, random: Random): Day {
  const logOpen = friday.logClose;
  return { ...friday, index, logOpen, logClose: logOpen + friday.deviation * random.normal() };
}
