import { warning } from '@bellwether/market';
import { payoff } from '@bellwether/rl-pricer';
import { type DiagnosedQuote, withWarnings } from '../quotes/chain-diagnostics.js';
import type { Quote } from '../terms/chain.js';

/** Half the smallest step in an option's price, as a share of a stock at 100. */
const ROUNDING = 5e-5;

const SELL_INSTEAD = warning(
  'sell-not-exercise',
  'By our model, some options are worth no more than exercising them now, but the market pays more. Sell those rather than exercise or hold them.',
);

/** Nobody should exercise what sells for more, whatever the model makes of holding it. */
export function unlessSellsForMore(quote: Quote, spot: number): DiagnosedQuote {
  const { earlyExercise, market, mark, right, strike } = quote;
  const bid = market && !market.untradable ? market.bid : 0;
  const gain = Math.max(mark ?? 0, bid) - payoff(right, strike, spot);
  if (!earlyExercise?.now || gain <= ROUNDING * Math.min(spot, 100)) return withWarnings(quote);
  return withWarnings({ ...quote, earlyExercise: { ...earlyExercise, now: false } }, SELL_INSTEAD);
}
