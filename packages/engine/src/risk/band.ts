import { bandHalfWidth } from '@bellwether/core-math';
import { BAR_MS } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import type { UnderlyingRisk } from './risk.js';

/** The aversion to risk is this over the hedge risk, so the band grows in step with the book and needs no tuning. */
const AVERSION_PER_RISK = 0.5;
const COIN_DECIMALS = 4;
const BASIS_POINT = 1e-4;

/** The night's variance, from the start of the session's last bar: a trade decided any later may not be made. */
function pauseVariance(outlook: ReadyOutlook): number {
  const { calendar } = outlook.model;
  const { time } = presentOf(outlook);
  const { close } = calendar.nextSession(time - 1);
  const { open } = calendar.nextSession(close);
  return time >= close - BAR_MS && open > close ? outlook.scenarios.variance(close, open + BAR_MS) : 0;
}

/** What to trade: to no delta, or with a cost in basis points, to the nearer edge of the band in which not to. */
export function adviceOn(
  outlook: ReadyOutlook,
  { delta, gamma, hedgeRisk }: Pick<UnderlyingRisk, 'delta' | 'gamma' | 'hedgeRisk'>,
  cost: number | undefined,
): Pick<UnderlyingRisk, 'sharesToTrade' | 'band'> {
  const decimals = outlook.model.calendar.market === 'crypto' ? COIN_DECIMALS : 0;
  const toward = (target: number): number => 0 - Number((delta - target).toFixed(decimals));
  if (cost === undefined) return { sharesToTrade: toward(0) };
  const high =
    hedgeRisk > 0
      ? bandHalfWidth({
          spot: presentOf(outlook).spot,
          gamma,
          cost: cost * BASIS_POINT,
          aversion: AVERSION_PER_RISK / hedgeRisk,
          pauseVariance: pauseVariance(outlook),
        })
      : 0;
  return { sharesToTrade: toward(Math.min(Math.max(delta, -high), high)), band: { low: 0 - high, high } };
}
