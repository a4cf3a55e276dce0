import { connect, type Chain } from '@bellwether/protocol';
import { Link, type Scope } from '@bellwether/testing';
import { WebSocket } from 'ws';
import { Balancer, portOf, type Cluster, type Member } from './cluster.js';
import type { Heard } from './hearing.js';
import type { Poster } from './poster.js';

/** The typed client, with a subscription to each symbol. */
export interface Subscriber {
  /** The gateway that it is tied to, unless it comes through the balancer. */
  readonly gateway?: Member;
  readonly heard: readonly Heard[][];
  readonly newest: readonly Chain[];
}

function subscribe(scope: Scope, link: Link, posters: readonly Poster[], gateway?: Member): Subscriber {
  const client = connect({ url: `http://${link.address}`, WebSocket });
  scope.onTestFinished(() => client.close());
  const heard = posters.map((): Heard[] => []);
  const newest: Chain[] = [];
  for (const [index, { symbol, expiry }] of posters.entries()) {
    client.quotes({ symbol, expiries: [expiry] }).subscribe((chain) => {
      if (chain.status !== 'stale') newest[index] = chain;
      heard[index].push({
        at: performance.now(),
        barEnd: Date.parse(chain.time ?? ''),
        status: chain.status,
      });
    });
  }
  return { gateway, heard, newest };
}

/** One for each gateway, and one behind a balancer. */
export async function subscribeAll(
  scope: Scope,
  cluster: Cluster,
  posters: readonly Poster[],
): Promise<Subscriber[]> {
  const balancer = new Balancer(scope, cluster.gateway, () => balanced.reset());
  const balanced: Link = await Link.open(scope, () => portOf(balancer.chosen.url));
  const tied = cluster.gateway.map(async (gateway) =>
    subscribe(scope, await Link.open(scope, () => portOf(gateway.server.url)), posters, gateway),
  );
  return [subscribe(scope, balanced, posters), ...(await Promise.all(tied))];
}
