import { clusterFaults } from './faults/cluster-faults.js';
import { clusterSize } from './scenarios/cluster-size.js';
import { clusterThroughput } from './scenarios/cluster-throughput.js';
import { costlyChain } from './scenarios/costly-chain.js';
import { fanOut } from './scenarios/fan-out.js';
import { fuzz } from './scenarios/fuzz.js';
import { kills } from './scenarios/kills.js';
import { longReplay } from './scenarios/long-replay.js';
import { recordCost } from './scenarios/record-cost.js';
import { recordKills } from './scenarios/record-kills.js';
import { barClose, barToQuote } from './scenarios/speed.js';
import { tickFlood } from './scenarios/tick-flood.js';
import { tickToQuote } from './scenarios/tick-speed.js';

/** Each starts its own servers on loopback, and takes no address, so the tool cannot be aimed at anything else. */
const SCENARIOS = new Map<string, (sizes: object) => Promise<object>>([
  ['kills', kills],
  ['record-kills', recordKills],
  ['record-cost', recordCost],
  ['fan-out', fanOut],
  ['long-replay', longReplay],
  ['fuzz', fuzz],
  ['bar-to-quote', barToQuote],
  ['bar-close', barClose],
  ['tick-to-quote', tickToQuote],
  ['tick-flood', tickFlood],
  ['costly-chain', costlyChain],
  ['cluster-faults', clusterFaults],
  ['cluster-size', clusterSize],
  ['cluster-throughput', clusterThroughput],
]);

const [name, ...settings] = process.argv.slice(2);
const scenario = SCENARIOS.get(name);

if (scenario && settings.every((setting) => /^\w+=\d{1,6}$/.test(setting))) {
  const sizes = settings
    .map((setting) => setting.split('='))
    .map(([key, value]) => [key, Number(value)] as const);
  console.log(JSON.stringify(await scenario(Object.fromEntries(sizes)), null, 2));
} else {
  console.error(`Usage: npm run load -- ${[...SCENARIOS.keys()].join('|')} [size=NUMBER ...]`);
  console.error('Example: npm run load -- fan-out clients=1000 deafClients=20');
  process.exitCode = 2;
}
