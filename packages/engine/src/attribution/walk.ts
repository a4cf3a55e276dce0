import { type BlackScholesValue, blackScholes } from '@bellwether/core-math';
import { YEAR_MS } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';

/** One moment in the life of an expiry. */
export interface Moment {
  readonly time: number;
  /** Less the dividends still to come before expiry, so an ex-date does not move it. */
  readonly spot: number;
  /** As a share of what was left at the start. */
  readonly varianceLeft: number;
}

/** An option as Black-Scholes saw it at the start. Its implied variance then runs down, and is not revised. */
export interface WalkedOption {
  readonly right: Right;
  readonly strike: number;
  readonly expiry: number;
  readonly variance: number;
  readonly rate: number;
  readonly dividend: number;
}

/** What each greek earned, per share. */
export interface Earned {
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
}

export function valueAt(option: WalkedOption, { time, spot, varianceLeft }: Moment): BlackScholesValue {
  const { right, strike, expiry, variance, rate, dividend } = option;
  const years = (expiry - time) / YEAR_MS;
  const vol = years > 0 ? Math.sqrt((variance * varianceLeft) / years) : 0;
  return blackScholes({ right, strike, spot, years, rate, dividend, vol });
}

/**
 * Greeks are taken afresh for each step, halfway through its time: half of it passes, the stock moves, and the rest
 * passes. That leaves only the third order of the move unexplained, even in a night or an expiry's last bar.
 */
export function walk(option: WalkedOption, moments: readonly Moment[]): Earned {
  let delta = 0;
  let gamma = 0;
  let theta = 0;
  let before = valueAt(option, moments[0]).price;
  for (let step = 1; step < moments.length; step++) {
    const from = moments[step - 1];
    const to = moments[step];
    const time = (from.time + to.time) / 2;
    const varianceLeft = (from.varianceLeft + to.varianceLeft) / 2;
    const halfway = valueAt(option, { time, spot: from.spot, varianceLeft });
    const moved = valueAt(option, { time, spot: to.spot, varianceLeft });
    const after = valueAt(option, to).price;
    const move = to.spot - from.spot;
    delta += halfway.delta * move;
    gamma += (halfway.gamma * move * move) / 2;
    theta += halfway.price - before + after - moved.price;
    before = after;
  }
  return { delta, gamma, theta };
}
