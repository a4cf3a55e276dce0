import { type Curve, blackScholes, interpolate, lowerHull } from '@bellwether/core-math';
import { type Right, payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { eventsBetween } from '../terms/carry.js';
import { carryForward } from './carry-forward.js';
import { discountOf, exercisePremium, forwardOf } from './market-terms.js';
import type { RelativeSmile } from './relative-smile.js';
import type { Smile } from './smile.js';
import type { Surface } from './surfaces.js';

/** What the market would charge now at one expiry. */
export interface ExpiryMarks extends RelativeSmile {
  readonly surface: Surface;
  readonly smile: Smile;
  readonly discount: number;
  /** The listed contract's price, in its listed style. */
  price(strike: number, right: Right): number;
}

/** Strikes are about 0.03 deviations apart at the money, where a line between them is 0.02% off, and reach out to 30. */
const NODES_EACH_SIDE = 136;
const NODE_SPACING = 0.03;
/** The premium for early exercise is smooth, and each one takes a lattice. */
const NODES_PER_PREMIUM = 4;
/** No strike is further from the forward than this, in logs. */
const MOST_DISTANCE = 8;

function markExpiry(
  outlook: ReadyOutlook,
  surface: Surface,
  smile: Smile,
  earlier?: ExpiryMarks,
): ExpiryMarks {
  const { terms, vol } = carryForward(outlook, surface, smile);
  const { years } = terms;
  const forward = forwardOf(terms);
  const discount = discountOf(terms);
  const deviation = vol(forward) * Math.sqrt(years);
  const nodes = Array.from(
    { length: 2 * NODES_EACH_SIDE + 1 },
    (_, node) => deviation * Math.sinh(NODE_SPACING * (node - NODES_EACH_SIDE)),
  )
    .filter((distance) => Math.abs(distance) < MOST_DISTANCE)
    .map((distance) => Math.exp(distance));
  const calls = nodes.map(
    (strike) => blackScholes({ right: 'call', spot: 1, strike, years, vol: vol(strike * forward) }).price,
  );
  const hull = lowerHull({ strikes: [0, ...nodes, 2 * nodes[nodes.length - 1]], values: [1, ...calls, 0] });
  // The greater of two convex curves is convex, and a later expiry is then never the cheaper.
  const call = (moneyness: number): number =>
    Math.max(interpolate(hull, moneyness) ?? 0, earlier?.call(moneyness) ?? 0, 1 - moneyness, 0);
  const european = (strike: number, right: Right): number =>
    discount * (forward * call(strike / forward) + (right === 'put' ? strike - forward : 0));

  function americanCurve(right: Right): Curve {
    const strikes = nodes.map((node) => node * forward);
    const sparse = strikes.filter((_, node) => node % NODES_PER_PREMIUM === 0);
    const premiums = {
      strikes: sparse,
      values: sparse.map((strike) => exercisePremium(terms, { strike, right }, vol(strike))),
    };
    const values = strikes.map((strike) =>
      Math.max(
        european(strike, right) + (interpolate(premiums, strike) ?? 0),
        payoff(right, strike, terms.spot),
      ),
    );
    return lowerHull({ strikes, values });
  }
  const curves: Partial<Record<Right, Curve>> = {};

  return {
    surface,
    smile,
    forward,
    discount,
    years,
    call,
    price(strike, right) {
      if (terms.exercise === 'european') return Math.max(european(strike, right), 0);
      const sooner = earlier?.smile.terms.exercise === 'american' ? earlier.price(strike, right) : 0;
      return Math.max(
        interpolate((curves[right] ??= americanCurve(right)), strike) ?? 0,
        european(strike, right),
        payoff(right, strike, terms.spot),
        sooner,
      );
    },
  };
}

/** How much of a smile was the price of a report cannot be told well enough to take it out afterwards. */
export function isBeforeEarnings(outlook: ReadyOutlook, { time }: Surface): boolean {
  return eventsBetween(outlook.model, time, presentOf(outlook).time).some(({ kind }) => kind === 'earnings');
}

/** The marks of each quoted expiry up to `until`, each from the newest quotes that give it a smile. */
export function markExpiries(
  outlook: ReadyOutlook,
  surfaces: readonly Surface[],
  until: number,
): Map<number, ExpiryMarks> {
  const usable = surfaces.filter((surface) => !isBeforeEarnings(outlook, surface));
  const expiries = new Set(usable.flatMap(({ slices }) => slices.map(({ expiry }) => expiry)));
  const marks = new Map<number, ExpiryMarks>();
  let earlier: ExpiryMarks | undefined;
  for (const expiry of [...expiries]
    .filter((each) => presentOf(outlook).time < each && each <= until)
    .sort((a, b) => a - b)) {
    const surface = usable.find((each) => each.smile(expiry));
    const smile = surface?.smile(expiry);
    if (surface && smile) marks.set(expiry, (earlier = markExpiry(outlook, surface, smile, earlier)));
  }
  return marks;
}

export function markOf(marks: ExpiryMarks | undefined, strike: number, right: Right): number | null {
  return marks && marks.smile.reach[0] <= strike && strike <= marks.smile.reach[1]
    ? marks.price(strike, right)
    : null;
}
