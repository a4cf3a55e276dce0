import { formatTime } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { diagnosed } from '../terms/result.js';
import { anchoredFor } from './anchored.js';
import { adviceOn } from './band.js';
import { exerciseWarnings } from './exercise-warnings.js';
import { type Exposure, exposureOf } from './exposure.js';
import { type Holding, isOption } from './holdings.js';
import type { Inventory } from './inventory.js';
import { type Leg, diagnoseLegs, legsOf } from './legs.js';
import { type PricedPosition, type RiskOptions, type UnderlyingRisk, openProfitOf, sumOf } from './risk.js';
import type { Settlement } from './settlement.js';
import { profitsOf, shocksOf } from './shocks.js';

type Settled = NonNullable<UnderlyingRisk['settled']>[number];

function entryOf(
  { entryPrice, shares }: Holding,
  value: number,
): Pick<PricedPosition, 'entryPrice' | 'openProfit'> {
  return entryPrice === undefined ? {} : { entryPrice, openProfit: value - shares * entryPrice };
}

function pricedPosition(holding: Holding, spot: number, leg?: Leg): PricedPosition {
  const { symbol, quantity, shares, listedAs } = holding;
  const { price, delta, gamma, theta, vega } = leg ?? { price: spot, delta: 1, gamma: 0, theta: 0, vega: 0 };
  // JSON has no minus zero, and the library's result must equal the stream's.
  const total = (perShare: number): number => shares * perShare + 0;
  return {
    symbol,
    quantity,
    ...(listedAs && { listedAs }),
    ...(leg && { contract: { expiry: leg.quote.expiry, strike: leg.quote.strike, right: leg.quote.right } }),
    price,
    value: total(price),
    delta: total(delta),
    gamma: total(gamma),
    theta: total(theta),
    vega: total(vega),
    ...entryOf(holding, total(price)),
  };
}

function settledPosition({ holding, shares, cash }: Settlement, spot: number): Settled {
  const { symbol, quantity, listedAs } = holding;
  return {
    symbol,
    quantity,
    ...(listedAs && { listedAs }),
    shares,
    cash,
    ...entryOf(holding, shares * spot + cash),
  };
}

/** One underlying's risk, and what a portfolio and an attribution need of it. */
export function underlyingRisk(
  outlook: ReadyOutlook,
  inventory: Inventory,
  heldAt: number,
  options: RiskOptions,
): { risk: UnderlyingRisk; exposure: Exposure; legs: Leg[] } {
  const { holdings, settlements, stock, cash } = inventory;
  const { view = 'model', cost } = options;
  const present = presentOf(outlook);
  const { spot } = present;
  const shocks = shocksOf(options.shocks);
  const held = holdings.filter(isOption);
  const anchored = anchoredFor(outlook, held, view, shocks);
  const { chain, quotes } = anchored.quote(outlook);
  const legs = legsOf(outlook, held, quotes, view);
  const legOf = new Map<Holding, Leg>(held.map((holding, index) => [holding, legs[index]]));
  const positions = holdings.map((holding) => pricedPosition(holding, spot, legOf.get(holding)));
  const settled = settlements.map((settlement) => settledPosition(settlement, spot));
  const total = (perShare: (leg: Leg) => number): number => sumOf(legs, (leg) => leg.shares * perShare(leg));
  const withStock = (perShare: (leg: Leg) => number): number => total(perShare) + stock * spot + cash;
  const isMarked = legs.some(({ quote }) => typeof quote.mark === 'number');
  const delta = total((leg) => leg.delta) + stock;
  const gamma = total((leg) => leg.gamma);
  const left = anchored.hedgeRisk(legs);
  const time = formatTime(outlook.fit.time);
  const risk = {
    symbol: chain.symbol,
    time,
    spot,
    spotTime: chain.spotTime ?? time,
    status: chain.status,
    value: withStock(({ price }) => price),
    markValue: isMarked ? withStock(({ quote }) => quote.mark ?? quote.price) : null,
    delta,
    gamma,
    theta: total((leg) => leg.theta),
    vega: total((leg) => leg.vega),
    ...left,
    ...adviceOn(outlook, { delta, gamma, ...left }, cost),
    ...openProfitOf([...positions, ...settled]),
    positions,
    ...(settled.length > 0 && { settled }),
    ...profitsOf(anchored.revaluation, present, legs, stock),
    ...diagnosed([
      ...inventory.diagnostics,
      ...exerciseWarnings(outlook, legs, settlements, heldAt),
      ...diagnoseLegs(outlook, chain, legs, view),
      ...chain.diagnostics,
    ]),
  };
  return { risk, legs, exposure: exposureOf(anchored, present, legs, stock, shocks) };
}
