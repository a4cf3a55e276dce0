import { mean } from '@bellwether/core-math';
import { type Diagnostic, warning } from '@bellwether/market';
import type { Paths } from '@bellwether/rl-pricer';
import type { ReplicationSummary } from './summary.js';

const LOW_VARIANCE_SHARE = 0.25;

/** A ridge above this share of a step's Σ move² has moved prices by about 1%. */
const HEAVY_RIDGE = 1e-4;

/** Where the paper's settings do not suit the stock, or a fit did not finish. */
export function diagnosticsOf(
  { days, impact, settings, steps }: Omit<ReplicationSummary, 'diagnostics' | 'warnings'>,
  { count, prices }: Paths,
): Diagnostic[] {
  const unfinished = days.filter((day) => !day.networkConverged || !day.imitationConverged);
  const share = mean(days.map(({ varianceShare }) => varianceShare));
  const squaredMoves = prices.subarray(count).reduce((sum, price, at) => sum + (price - prices[at]) ** 2, 0);
  return [
    unfinished.length > 0 &&
      warning(
        'fit-unfinished',
        `A fit ran out of iterations on ${unfinished.map(({ date }) => date).join(', ')}.`,
      ),
    share < LOW_VARIANCE_SHARE &&
      warning(
        'low-variance',
        `The imitated steps have ${Math.round(100 * share)}% of the real bars' variance, so the price is far too low. ` +
          "The paper's sigma suits GME in its squeeze: lower it to about the size of a bar's change, in percent.",
        { remedies: [{ option: 'sigma' }] },
      ),
    settings.ridge > (HEAVY_RIDGE * squaredMoves) / steps &&
      warning(
        'heavy-ridge',
        "The ridge is heavy for this stock's moves, and pulls hedges towards 0. Set it to 0.",
        { remedies: [{ option: 'ridge', value: '0' }] },
      ),
    impact?.converged === false &&
      warning(
        'impact-unsettled',
        "Market impact's fixed point did not converge, so do not rely on the prices. Lower the impact or the shares.",
        { remedies: [{ option: 'impact' }, { option: 'shares' }] },
      ),
  ].filter((each) => each !== false);
}
