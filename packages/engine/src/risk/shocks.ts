import { vanillaValue, vanillaVolatility, memoise } from '@bellwether/core-math';
import { type Option, payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { onTerms, termsAt } from '../quotes/black-scholes-terms.js';
import { dividendsAfter } from '../terms/carry.js';
import { type Holding, byExpiry } from './holdings.js';
import { type ProfilePoint, type UnderlyingRisk, sumOf } from './risk.js';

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
 * Prices one expiry's options at any spot. Learning when to exercise is slow, and paths scale with spot, so the
 * premium for it is learned once and scaled. A cash dividend does not scale, and then it is learned at each shock.
 */
function pricerAt(
  outlook: ReadyOutlook,
  time: number,
  expiry: number,
): (spot: number) => (option: Option) => number {
  if (expiry <= time) return (spot) => (option) => payoff(option.right, option.strike, spot);
  const learnedAt = memoise((price: number) => expiryAt({ ...outlook, tick: { time, price } }, expiry));
  const paysCash = dividendsAfter(outlook.model, time).some((paid) => paid.time < expiry);
  const anchors = (paysCash ? SPOT_SHOCKS : [0]).map((move) => presentOf(outlook).spot * (1 + move));
  return (spot) => {
    const anchor = anchors.reduce((a, b) => (Math.abs(a - spot) <= Math.abs(b - spot) ? a : b));
    const here = learnedAt(spot);
    const there = learnedAt(anchor);
    return ({ right, strike, exercise }) => {
      const scaled = { right, strike: (strike * anchor) / spot };
      const premium = there.value({ ...scaled, exercise }) - there.value(scaled);
      return here.value({ right, strike }) + (premium * spot) / anchor;
    };
  };
}

/**
 * The book's value at a time, for any spot and shocks to volatility. Spot moves the learned prices, as a tick does.
 * Volatility scales each option's implied one, which is what its vega measures.
 */
function valuerAt(
  outlook: ReadyOutlook,
  holdings: readonly Holding[],
  time: number,
): (spot: number, volShocks?: readonly number[]) => number[] {
  const series = byExpiry(holdings).map(([expiry, held]) => ({
    expiry,
    held,
    at: pricerAt(outlook, time, expiry),
  }));
  return (spot, volShocks = [0]) => {
    const values = volShocks.map(() => stockIn(holdings) * spot);
    for (const { expiry, held, at } of series) {
      const priceOf = at(spot);
      const terms = volShocks.some(Boolean) && termsAt(outlook.model, outlook.scenarios, time, spot, expiry);
      for (const { option, shares } of held) {
        const price = priceOf(option);
        const vanilla = terms && onTerms(terms, option, option.exercise);
        const vol = vanilla && vanillaVolatility(vanilla, price);
        for (const [index, shock] of volShocks.entries())
          values[index] +=
            shares * (vanilla && vol && shock ? vanillaValue(vanilla, vol * (1 + shock)).price : price);
      }
    }
    return values;
  };
}

type Valuer = ReturnType<typeof valuerAt>;

/** Unhedged profit against spot. At the first expiry, later options are at our price, and stock has had its dividends. */
function profileOf(outlook: ReadyOutlook, holdings: readonly Holding[], now: Valuer): ProfilePoint[] {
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
  const [value] = now(spot);
  const then = valuerAt(outlook, holdings, expiry);
  return [...new Set([...even, ...(corners.size > MOST_CORNERS ? [] : corners)])]
    .sort((a, b) => a - b)
    .map((at) => ({
      spot: at,
      now: now(at)[0] - value,
      atExpiry: then(at)[0] + dividends - value,
    }));
}

/** What the book gains or loses with no hedge. */
export function profitsOf(
  outlook: ReadyOutlook,
  holdings: readonly Holding[],
): Pick<UnderlyingRisk, 'shocks' | 'profile'> {
  const { time, spot } = presentOf(outlook);
  const now = valuerAt(outlook, holdings, time);
  const [value] = now(spot);
  const shocks = SPOT_SHOCKS.flatMap((move) =>
    now(spot * (1 + move), VOL_SHOCKS).map((shocked, index) => ({
      spot: move,
      vol: VOL_SHOCKS[index],
      profit: shocked - value,
    })),
  );
  return { shocks, profile: profileOf(outlook, holdings, now) };
}
