// Fits a visible-hidden Markov network to one synthetic session, and imitates its decisions.
import { createRandom } from 'bellwether/core-math';
import { decision } from 'bellwether/engine';
import { createCalendar, demoBars } from 'bellwether/feed';
import { createQuantiser, fitVhmn, sampleVhmn } from 'bellwether/vhmn';

const market = demoBars({ symbol: 'DEMO', calendar: createCalendar('nyse'), from: Date.parse('2026-03-10') });
const bars = Array.from({ length: 78 }, () => market.next().value);
const opens = bars.map(({ open }) => open);
const decisions = bars.map(decision);
const priceBins = createQuantiser(opens, 30);
const decisionBins = createQuantiser(decisions, 30);

const { model, convergence } = fitVhmn({
  visible: opens.map((open) => priceBins.bin(open)),
  observed: decisions.map((flow) => decisionBins.bin(flow)),
});
const { observed } = sampleVhmn(model, 5, createRandom(1));

console.log(`converged: ${convergence.converged}, after ${convergence.iterations} iterations`);
console.log(
  'imitated flows:',
  Array.from(observed, (bin) => Math.round(decisionBins.centre(bin))),
);
