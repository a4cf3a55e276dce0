import { renderPage } from '../report/index.js';
import { bandFigure, decisionFigure } from './day-figures.js';
import { describeReplication } from './describe.js';
import { hedgedPathsFigure, imitationFigures, recursionFigures, wholeRunFigures } from './path-figures.js';
import type { Replication } from './replicate.js';
import { PAPER } from './settings.js';

/** One HTML page, with a counterpart of each of the paper's figures of data. */
export function renderReplication(replication: Replication): string {
  const { summary, episodes, tightNetworks } = replication;
  const { title, setup, prices, days, coverage } = describeReplication(summary);
  const imitation = imitationFigures(replication);
  return renderPage({
    title,
    subtitle:
      'The experiment of Xin Jin, “Can we imitate the principal investor’s behavior to learn option price?” (arXiv 2105.11376).',
    sections: [
      {
        heading: 'Price',
        blocks: [
          setup.join(' '),
          ...summary.warnings.map((warning) => `Warning: ${warning}`),
          prices,
          'The joint estimator learns value and hedge together, given the state. The pooled one centres on all paths at once, as the paper prints it, and fails over many short steps. For its own case, a GME 100 call from 2021-01-26 to 2021-02-02, the paper reports 27.586.',
        ],
      },
      {
        heading: 'Decision against price change (the paper’s figure 1)',
        blocks: [
          'A decision is a bar’s signed money flow. It takes its sign from the bar’s own price change, so a positive correlation is largely built in.',
          { figures: episodes.map(decisionFigure), across: 3 },
          days,
        ],
      },
      {
        heading: `The network at sigma ${summary.settings.sigma}, lambda ${summary.settings.lambda} (figure 2)`,
        blocks: [{ figures: episodes.map((day) => bandFigure(day, day.network)), across: 3 }, coverage],
      },
      {
        heading: `The network at sigma ${PAPER.tight.sigma}, lambda ${PAPER.tight.lambda} (figure 3)`,
        blocks: [
          'For comparison only, and trained by Gauss-Newton. A prior this weak lets the network chase single bars.',
          { figures: episodes.map((day, i) => bandFigure(day, tightNetworks[i])), across: 3 },
        ],
      },
      {
        heading: 'Imitated decisions (figure 5)',
        blocks: [
          'A hidden state draws a price bin, and the price bin draws a decision.',
          { figures: imitation.decisions, across: 3 },
        ],
      },
      {
        heading: 'Imitated prices (figure 6)',
        blocks: [
          'Each decision moves the price by the network’s predictive mean.',
          { figures: imitation.prices, across: 3 },
        ],
      },
      {
        heading: 'The whole run (figure 7)',
        blocks: [
          'The paper pastes each night’s real move into every path, which accounts for much of their likeness to the real one. The option is priced without them: a jump that every path shares is a sure profit.',
          { figures: wholeRunFigures(replication) },
          { figures: [hedgedPathsFigure(replication)], across: 1 },
        ],
      },
      {
        heading: 'Learning the hedge (figure 8)',
        blocks: [
          'By the joint estimator, backwards from expiry. The price is −Q at the start. Hedges are left as the regression gives them: near expiry, splines cannot follow the payoff’s corner, and some stray past their bounds.',
          { figures: recursionFigures(replication) },
        ],
      },
    ],
  });
}
