import { type Diagnostic, YEAR_MS, warning } from '@bellwether/market';
import type { LearnedExpiry } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from './outlook.js';
import { tickTolerance } from './tape.js';

/** Where an outlook's quotes stand: at its tick, or else at the newest bar's close. */
export interface Present {
  readonly time: number;
  readonly spot: number;
}

const JUMP = warning(
  'spot-jumped',
  'The spot has jumped since the newest bar. Prices follow it, but volatility is still that of before the jump.',
);

export function presentOf({ model, fit, tick }: ReadyOutlook): Present {
  if (!tick) return { time: fit.time, spot: fit.spot };
  // The opening print comes after the night and its dividend, which a bar that ends at the same time would not.
  const isOpening = tick.time > fit.time && tick.time === model.calendar.nextSession(fit.time).open;
  return { time: isOpening ? tick.time + 1 : tick.time, spot: tick.price };
}

/** The hedges learned at the newest bar for an expiry after the present, moved to the present. */
export function expiryAt(outlook: ReadyOutlook, expiry: number): LearnedExpiry {
  const { fit, scenarios } = outlook;
  const { time, spot } = presentOf(outlook);
  const learned = scenarios.expiry(expiry);
  if (time === fit.time && spot === fit.spot) return learned;
  // Where nothing is expected to move, there is nothing to scale.
  const varianceLeft = scenarios.varianceLeft(time, expiry) || 1;
  return learned.movedTo({ spot, years: (time - fit.time) / YEAR_MS, varianceLeft });
}

export function tickWarnings({ model, fit, tick }: ReadyOutlook): Diagnostic[] {
  if (!tick || tick.time === fit.time) return [];
  return Math.abs(Math.log(tick.price / fit.spot)) > tickTolerance(model) ? [JUMP] : [];
}
