import { LocalBroker, type Server, startServer, withScope } from '@bellwether/testing';
import { percentile, round } from '../figures.js';
import { openDesk } from './desk.js';

export interface ThroughputFigures {
  readonly chainsPerSecond: number;
  /** Processor time, which other work on the machine disturbs less. */
  readonly cpuMsPerChain: Readonly<Record<'feed' | 'pricers' | 'gateway', number>>;
  readonly symbolsOfEachPricer: readonly number[];
  readonly megabytesOfEachPricer: readonly number[];
}

async function cpuMs(servers: readonly Server[]): Promise<number> {
  const metrics = await Promise.all(servers.map((server) => server.metrics()));
  return metrics.reduce((sum, each) => sum + 1000 * each.process_cpu_seconds_total, 0);
}

/** Chains a second through a broker, with one single-worker pricer and then with two. */
export async function clusterThroughput({
  symbols = 50,
  paths = 4000,
  bars = 5,
  historySessions = 25,
} = {}): Promise<{
  onePricer: ThroughputFigures;
  twoPricers: ThroughputFigures;
}> {
  const measure = (count: number): Promise<ThroughputFigures> =>
    withScope(async (scope) => {
      const { url } = await new LocalBroker(scope).start();
      const start = (role: string, ...args: string[]): Promise<Server> =>
        startServer(scope, ['--nats', url, '--role', role, ...args]);
      const [intake, gateway, ...pricers] = await Promise.all([
        start('feed', '--feed', 'push'),
        start('gateway'),
        ...Array.from({ length: count }, () => start('pricer', '--workers', '1', '--paths', String(paths))),
      ]);
      const desk = await openDesk(scope, { intake, gateway }, { symbols, bars, historySessions });
      const roles = [[intake], pricers, [gateway]];
      const before = await Promise.all(roles.map(cpuMs));
      const seconds = percentile(await desk.closeBars(), 0.5) / 1000;
      const after = await Promise.all(roles.map(cpuMs));
      const costs = after.map((ms, role) => round((ms - before[role]) / (symbols * bars)));
      const metrics = await Promise.all(pricers.map((pricer) => pricer.metrics()));
      return {
        chainsPerSecond: round(symbols / seconds),
        cpuMsPerChain: { feed: costs[0], pricers: costs[1], gateway: costs[2] },
        symbolsOfEachPricer: metrics.map((each) => each.bellwether_priced_symbols),
        megabytesOfEachPricer: metrics.map((each) => round(each.process_resident_memory_bytes / 1e6)),
      };
    });
  return { onePricer: await measure(1), twoPricers: await measure(2) };
}
