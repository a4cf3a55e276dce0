import { loadavg } from 'node:os';
import { createRandom, groupBy } from '@bellwether/core-math';
import { percentile, round } from '../figures.js';
import type { Harm } from './cluster.js';
import { faultRun, type Fault, type RunFigures } from './fault-run.js';

const HARMS: readonly Harm[] = ['kill', 'freeze', 'silence', 'disconnect'];
const BROKERS = ['leader', 'follower'] as const;
const ROLES = ['feed', 'pricer', 'gateway'] as const;

/** A broker's fault, a role's and a killed pricer. Twelve seeds in a row bring each harm on each kind of victim. */
function faultsOf(seed: number): Fault[] {
  const random = createRandom(seed);
  const harm = HARMS[seed % HARMS.length];
  const lap = Math.floor(seed / HARMS.length);
  const faults: Omit<Fault, 'index'>[] = [
    { harm, victim: BROKERS[lap % BROKERS.length] },
    { harm, victim: ROLES[lap % ROLES.length] },
    { harm: 'kill', victim: 'pricer' },
  ];
  return faults
    .map((fault) => ({ fault, rank: random.uniform() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ fault }) => ({ ...fault, index: random.uniform() < 0.5 ? 0 : 1 }));
}

/** The faults of some seeds, a few seeds to a cluster. Each cluster's figures go to stderr as it ends. */
export async function clusterFaults({
  firstSeed = 0,
  seeds = 20,
  seedsToACluster = 4,
} = {}): Promise<object> {
  const runs: RunFigures[] = [];
  const waiting = Array.from({ length: seeds }, (_, index) => firstSeed + index);
  while (waiting.length > 0) {
    const some = waiting.splice(0, seedsToACluster);
    runs.push(await faultRun(some.flatMap(faultsOf)));
    console.error(JSON.stringify({ seeds: some, loadAverage: round(loadavg()[0]), ...runs.at(-1) }));
  }
  const costs = runs.flatMap((run) => run.costs);
  const secondsWithoutChain = [...groupBy(costs, ({ fault }) => `${fault.harm} ${fault.victim}`)].map(
    ([fault, some]) => {
      const seconds = some.map(({ waitMs }) => waitMs / 1000);
      return { fault, runs: some.length, median: percentile(seconds, 0.5), most: percentile(seconds, 1) };
    },
  );
  const total = (figure: (run: RunFigures) => number): number =>
    runs.reduce((sum, run) => sum + figure(run), 0);
  return {
    secondsWithoutChain,
    mostSecondsAtAReturn: round(Math.max(...costs.map(({ returnWaitMs }) => returnWaitMs)) / 1000),
    mostSecondsLiveWhileBehind: round(Math.max(...runs.map((run) => run.longestLiveBehindMs)) / 1000),
    acknowledged: total((run) => run.acknowledged),
    lost: total((run) => run.lost),
    chainsBackInTime: total((run) => run.chainsBackInTime),
    runsThatDifferFromPrice: total((run) => Number(!run.equalsPrice)),
  };
}
