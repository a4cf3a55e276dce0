// How far each choice that the paper leaves open moves its GME price. It prints the table of docs/method.md.
// Run, after a build: npx tsx packages/research/bench/open-choices.ts GME.csv
import { fitNetwork, loadTrainer, predict, type NetworkOptions } from '@bellwether/bdnn';
import { blackScholes, createRandom, mean, variance } from '@bellwether/core-math';
import { createCalendar } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { runRecursion, type Paths, type RecursionOptions } from '@bellwether/rl-pricer';
import { fitVhmn } from '@bellwether/vhmn';
import { daysBetween } from '../src/replication/days.js';
import { widestGap } from '../src/replication/fit-checks.js';
import { learnEpisode, responseOf, type Episode } from '../src/replication/episodes.js';
import { HIDDEN_LAYERS, PAPER, replicationSchema } from '../src/replication/settings.js';
import { simulate, withNights, type Simulation } from '../src/replication/simulate.js';

interface Choice extends RecursionOptions {
  readonly episode?: (episode: Episode) => Episode;
  readonly paths?: (simulation: Simulation, seed: number) => Paths;
  readonly count?: number;
}

const SEEDS = [1, 2, 3, 4, 5];
const settings = replicationSchema.parse({ from: '2021-01-26', to: '2021-02-02', strike: 100 });
const calendar = createCalendar('nyse');
const { bars } = await readBars(process.argv[2], { calendar });
const tensorflow = await loadTrainer('tensorflow');
const episodes = daysBetween(bars, calendar, settings.from, settings.to).map((day) =>
  learnEpisode(day, settings, tensorflow),
);
const spot = episodes[0].firstPrice;
const openingPrice = bars.find(({ time }) => time === calendar.sessionOn(settings.from)?.open)?.open ?? NaN;

const refit =
  (options: NetworkOptions) =>
  (episode: Episode): Episode => ({
    ...episode,
    network: fitNetwork(
      { inputs: episode.decisions, targets: episode.changes },
      {
        hiddenLayers: HIDDEN_LAYERS,
        noise: settings.sigma,
        priorPrecision: settings.lambda,
        standardiseTargets: false,
        trainer: tensorflow,
        ...options,
      },
    ),
  });

const oneStart =
  (seed: number) =>
  (episode: Episode): Episode => ({
    ...episode,
    imitation: fitVhmn(episode.sequences, { starts: 1, seed }),
  });

function binMeans(episode: Episode): Episode {
  const inBin = (bin: number): number[] =>
    episode.decisions.filter((_, t) => episode.sequences.observed[t] === bin);
  return {
    ...episode,
    binDecisions: episode.binDecisions.map((centre, bin) =>
      inBin(bin).length > 0 ? mean(inBin(bin)) : centre,
    ),
  };
}

function withPredictiveNoise(simulation: Simulation, seed: number): Paths {
  const { count, decisions } = simulation;
  const random = createRandom(seed).split('noise');
  const forecasts = episodes.flatMap(({ bars, network, binDecisions }) => {
    const byDecision = new Map(binDecisions.map((decision) => [decision, predict(network, decision)]));
    return bars.map(() => byDecision);
  });
  const prices = simulation.prices.slice();
  decisions.forEach((decision, at) => {
    const { mean = NaN, variance = NaN } = forecasts[Math.floor(at / count)].get(decision) ?? {};
    prices[at + count] = prices[at] * (1 + (mean + Math.sqrt(variance) * random.normal()) / 100);
  });
  return { ...simulation, prices };
}

const withImpact = (shares: number): Choice => ({ impact: { strength: 1, shares, ...responseOf(episodes) } });

const choices: Record<string, Choice> = {
  'As built': {},
  'Start from the 09:30 price': {
    paths: (paths) => ({ ...paths, prices: paths.prices.map((price) => (price * openingPrice) / spot) }),
  },
  'Hedge across the pasted nights': { paths: (paths) => withNights(paths, episodes) },
  'Draw from the predictive distribution': { paths: withPredictiveNoise },
  'A bin stands for its mean': { episode: binMeans },
  'One Dirichlet start, seed 1': { episode: oneStart(1) },
  'One Dirichlet start, seed 2': { episode: oneStart(2) },
  'One Dirichlet start, seed 3': { episode: oneStart(3) },
  'Gauss-Newton': { episode: refit({ trainer: undefined }) },
  'No hidden layer': { episode: refit({ hiddenLayers: [] }) },
  'Layers of 4': { episode: refit({ hiddenLayers: [4, 4] }) },
  'Layers of 16': { episode: refit({ hiddenLayers: [16, 16] }) },
  'Sigma left out of the loss': { episode: refit({ noise: 1 }) },
  '8 splines': { splines: 8 },
  '20 splines': { splines: 20 },
  '4,000 paths': { count: 4000 },
  'Drift left in the state': { logDrift: 0 },
  'Risk aversion 0.0001': { riskAversion: 0.0001 },
  'Risk aversion 0.001': { riskAversion: 0.001 },
  'Impact 1 on 100 shares': withImpact(100),
  'Impact 1 on 10,000 shares': withImpact(10_000),
  'Impact 1 on 100,000 shares': withImpact(100_000),
};

for (const [name, choice] of Object.entries(choices)) {
  const { episode = (same) => same, paths = (same) => same, count = settings.paths, ...options } = choice;
  const changed = episodes.map(episode);
  const runs = SEEDS.map((seed) => {
    const { price, convergence } = runRecursion(paths(simulate(changed, count, seed), seed), settings, {
      logDrift: PAPER.logDrift,
      ridge: settings.ridge,
      rate: settings.rate,
      ...options,
    });
    return { price, converged: convergence.converged };
  });
  const prices = runs.map(({ price }) => price);
  const failures = runs.filter(({ converged }) => !converged).length;
  console.log(
    `${name}: ${mean(prices).toFixed(3)}, s.d. ${Math.sqrt(variance(prices)).toFixed(2)}${failures > 0 ? `, ${failures} not converged` : ''}`,
  );
}

for (const options of [{}, { hiddenLayers: [4, 4] }, { noise: 1 }]) {
  const gaps = episodes.map((episode) => {
    const [ours, theirs] = [undefined, tensorflow].map(
      (trainer) => refit({ ...options, trainer })(episode).network,
    );
    return widestGap({ ...ours, noise: settings.sigma }, theirs, episode.decisions);
  });
  console.log(
    `Widest gap between the trainers, ${JSON.stringify(options)}: ${Math.max(...gaps).toFixed(2)} s.d.`,
  );
}

const { count, prices } = simulate(episodes, settings.paths, 1);
const pathVariance =
  prices.subarray(count).reduce((sum, price, at) => sum + Math.log(price / prices[at]) ** 2, 0) / count;
const realVariance = episodes
  .flatMap(({ changes }) => changes)
  .reduce((sum, change) => sum + Math.log1p(change / 100) ** 2, 0);
for (const [whose, total] of Object.entries({ paths: pathVariance, 'real bars': realVariance })) {
  const { price } = blackScholes({
    right: 'call',
    spot,
    strike: settings.strike,
    years: 1,
    vol: Math.sqrt(total),
  });
  console.log(`Black-Scholes at the variance of the ${whose}: ${price.toFixed(2)}`);
}
