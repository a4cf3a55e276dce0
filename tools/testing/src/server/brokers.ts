import type { Scope } from '../child.js';
import { LocalBroker } from './broker.js';
import { Link } from './link.js';

/** One of a cluster of brokers. */
export interface ClusteredBroker {
  readonly broker: LocalBroker;
  /** All that lies between it and the others. */
  readonly routes: readonly Link[];
}

/** Three brokers that reach each other only through links, and tell nobody of any other way. */
export async function startBrokers(scope: Scope, program?: string): Promise<ClusteredBroker[]> {
  const brokers: LocalBroker[] = [];
  const nowhere = await Link.open(scope, () => undefined);
  const members = [0, 1, 2];
  const pairs = members.flatMap((from) => members.filter((to) => to !== from).map((to) => ({ from, to })));
  const routes = await Promise.all(
    pairs.map(async (pair) => ({ ...pair, link: await Link.open(scope, () => brokers[pair.to].routePort) })),
  );
  for (const member of members) {
    const others = routes.filter(({ from }) => from === member).map(({ link }) => `nats://${link.address}`);
    const args = [
      ...['--name', `b${member}`, '--cluster_name', 'three', '--cluster', 'nats://127.0.0.1:-1'],
      ...['--cluster_advertise', nowhere.address, '--no_advertise', '--routes', others.join()],
    ];
    brokers.push(new LocalBroker(scope, program, args));
  }
  await Promise.all(brokers.map((broker) => broker.start()));
  return brokers.map((broker, member) => ({
    broker,
    routes: routes.filter(({ from, to }) => from === member || to === member).map(({ link }) => link),
  }));
}
