import { vanillaValue, vanillaVolatility } from '@bellwether/core-math';
import { payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook.js';
import { onTerms, termsAt } from '../quotes/black-scholes-terms.js';
import { dividendsAfter } from '../quotes/carry.js';
import { expiryAt, presentOf } from '../ticks/present.js';
import { type Holding, byExpiry } from './holdings.js';
import { type ProfilePoint, type Shock, sumOf } from './risk.js';

const SPOT_SHOCKS = [-0.1, -0.05, -0.02, -0.01, 0, 0.01, 0.02, 0.05, 0.1];
const VOL_SHOCKS = [-0.5, -0.1, 0, 0.1, 0.5];
const PROFILE_POINTS_EACH_SIDE = 12;
/** The profile reaches this many deviations to the first expiry, within these shares of spot. */
const PROFILE_REACH = { deviations: 3, least: 0.01, most: 0.5 };
/** A book with more strikes than this at its first expiry has no sharp corners. */
const MOST_CORNERS = 16;

const stockIn = (holdings: readonly Holding[]): number =>
  sumOf(holdings, ({ shares, option }) => (option ? 0 : shares));

/**
 * The book's value at another spot and time, for each shock to volatility. Spot moves the learned prices, as a tick
 * does. Volatility scales each option's implied one, which is what its vega measures.
 */
function valuesAt(
  outlook: ReadyOutlook,
  holdings: readonly Holding[],
  time: number,
  spot: number,
  volShocks = [0],
): number[] {
  const moved = { ...outlook, tick: { time, price: spot } };
  const values = volShocks.map(() => stockIn(holdings) * spot);
  for (const [expiry, held] of byExpiry(holdings)) {
    const learned = expiry > time ? expiryAt(moved, expiry) : undefined;
    const terms = volShocks.some(Boolean)
      ? termsAt(outlook.model, outlook.scenarios, time, spot, expiry)
      : undefined;
    for (const { option, shares } of held) {
      const price = learned ? learned.value(option) : payoff(option.right, option.strike, spot);
      const vanilla = terms && onTerms(terms, option);
      const vol = vanilla && vanillaVolatility(vanilla, price);
      for (const [index, shock] of volShocks.entries())
        values[index] +=
          shares * (vanilla && vol && shock ? vanillaValue(vanilla, vol * (1 + shock)).price : price);
    }
  }
  return values;
}

export function shocksTo(outlook: ReadyOutlook, holdings: readonly Holding[]): Shock[] {
  const { time, spot } = presentOf(outlook);
  const [value] = valuesAt(outlook, holdings, time, spot);
  return SPOT_SHOCKS.flatMap((move) =>
    valuesAt(outlook, holdings, time, spot * (1 + move), VOL_SHOCKS).map((shocked, index) => ({
      spot: move,
      vol: VOL_SHOCKS[index],
      profit: shocked - value,
    })),
  );
}

/** Unhedged profit against spot. At the first expiry, later options are at our price, and stock has had its dividends. */
export function profileOf(outlook: ReadyOutlook, holdings: readonly Holding[]): ProfilePoint[] {
  const { time, spot } = presentOf(outlook);
  const [expiry, expiring] = byExpiry(holdings).at(0) ?? [time, []];
  // A straddle at the money costs 0.8 deviations.
  const straddle =
    expiry > time
      ? sumOf(['call', 'put'] as const, (right) => expiryAt(outlook, expiry).value({ right, strike: spot }))
      : 0;
  const wanted =
    expiry > time ? (PROFILE_REACH.deviations * straddle) / 0.8 / spot : Math.max(...SPOT_SHOCKS);
  const reach = Math.min(Math.max(wanted, PROFILE_REACH.least), PROFILE_REACH.most);
  const even = Array.from(
    { length: 2 * PROFILE_POINTS_EACH_SIDE + 1 },
    (_, point) => spot * (1 + reach * (point / PROFILE_POINTS_EACH_SIDE - 1)),
  );
  const corners = new Set(
    expiring.map(({ option }) => option.strike).filter((strike) => Math.abs(strike / spot - 1) < reach),
  );
  const dividends =
    stockIn(holdings) *
    sumOf(dividendsAfter(outlook.model, time), (paid) => (paid.time < expiry ? paid.amount : 0));
  const [value] = valuesAt(outlook, holdings, time, spot);
  return [...new Set([...even, ...(corners.size > MOST_CORNERS ? [] : corners)])]
    .sort((a, b) => a - b)
    .map((at) => ({
      spot: at,
      now: valuesAt(outlook, holdings, time, at)[0] - value,
      atExpiry: valuesAt(outlook, holdings, expiry, at)[0] + dividends - value,
    }));
}
