import { LocalBroker } from '../harness/broker.js';
import { withScope } from '../harness/child.js';
import { percentile, round } from '../harness/figures.js';
import { startServer } from '../harness/server.js';
import { openDesk } from './desk.js';

export interface ThroughputFigures {
  readonly chainsPerSecond: number;
  readonly symbolsOfEachPricer: readonly number[];
  readonly megabytesOfEachPricer: readonly number[];
}

/** Chains a second through a broker, with one single-worker pricer and then with two. */
export async function clusterThroughput({
  symbols = 20,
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
      const start = (role: string, ...args: string[]): ReturnType<typeof startServer> =>
        startServer(scope, ['--nats', url, '--role', role, ...args]);
      const [intake, gateway, ...pricers] = await Promise.all([
        start('feed', '--feed', 'push'),
        start('gateway'),
        ...Array.from({ length: count }, () => start('pricer', '--workers', '1', '--paths', String(paths))),
      ]);
      const closeBars = await openDesk(scope, { intake, gateway }, { symbols, bars, historySessions });
      const seconds = percentile(await closeBars(), 0.5) / 1000;
      const metrics = await Promise.all(pricers.map((pricer) => pricer.metrics()));
      return {
        chainsPerSecond: round(symbols / seconds),
        symbolsOfEachPricer: metrics.map((each) => each.bellwether_priced_symbols),
        megabytesOfEachPricer: metrics.map((each) => round(each.process_resident_memory_bytes / 1e6)),
      };
    });
  return { onePricer: await measure(1), twoPricers: await measure(2) };
}
