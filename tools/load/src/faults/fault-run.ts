import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { until, withScope } from '@bellwether/testing';
import { countLost, equalPrice } from './audit.js';
import { startCluster, type Cluster, type Harm, type Member, type Role } from './cluster.js';
import { countBackwards, longestLiveBehind, longestWait, type Heard, type Period } from './hearing.js';
import { Poster } from './poster.js';
import { subscribeAll, type Subscriber } from './subscribers.js';

/** Each would change the meaning of a subject if it were put into one as it is. */
const SYMBOLS = ['BRK.B', 'BTC/USD', '*.A', 'BRK.>'];
/** A fault lasts until the cluster has got over it, and at least this long, since some tell only after a while. */
const LEAST_FAULT_MS = 4000;

export interface Fault {
  readonly harm: Harm;
  /** A leader or a follower is a broker, by its part in the stream of bars. */
  readonly victim: 'leader' | 'follower' | Role;
  /** Which of the two that fit. */
  readonly index: 0 | 1;
}

export interface RunFigures {
  /** For each fault, the longest wait of any subscriber for any symbol's next chain: while it lasted, and as it ended. */
  readonly costs: readonly {
    readonly fault: Fault;
    readonly waitMs: number;
    readonly returnWaitMs: number;
  }[];
  readonly acknowledged: number;
  readonly lost: number;
  readonly chainsBackInTime: number;
  readonly longestLiveBehindMs: number;
  /** The longest that a gateway was held up, plus the longest that this process was, which does the timing. */
  readonly longestStallMs: number;
  readonly equalsPrice: boolean;
}

function victimOf(cluster: Cluster, { victim, index }: Fault): Member {
  if (victim !== 'leader' && victim !== 'follower') return cluster[victim][index];
  const [leader, ...followers] = cluster.brokers.toSorted((a, b) => b.electedAt.localeCompare(a.electedAt));
  return victim === 'leader' ? leader : followers[index];
}

/** Every role is ready, every stream is on all three brokers, and the pricers share the symbols. */
async function isWhole({ feed, pricer, gateway }: Cluster): Promise<boolean> {
  const metrics = await Promise.all([...pricer, ...feed].map(({ server }) => server.metrics()));
  const readiness = await Promise.all(gateway.map((each) => each.isReady()));
  const samples = metrics.flatMap((each) => Object.entries(each));
  return (
    readiness.every(Boolean) &&
    samples.every(([name, value]) => !name.startsWith('bellwether_stream_copies') || value === 3) &&
    metrics.slice(0, pricer.length).every((each) => each.bellwether_priced_symbols === SYMBOLS.length / 2)
  );
}

/** The longest that a gateway was held up since the last call. */
async function gatewayStallMs({ gateway }: Cluster): Promise<number> {
  const metrics = await Promise.all(gateway.map(({ server }) => server.metrics()));
  return 1000 * Math.max(...metrics.map((each) => each.nodejs_eventloop_lag_max_seconds));
}

/** Brings faults on a cluster, one at a time, while bars, events and quotes are posted and subscribers listen. */
export function faultRun(faults: readonly Fault[], natsServer = 'nats-server'): Promise<RunFigures> {
  return withScope(async (scope) => {
    const cluster = await startCluster(scope, natsServer);
    const posters = SYMBOLS.map((symbol, index) => new Poster(scope, symbol, cluster.feed, index));
    await Promise.all(posters.map((poster) => poster.postHistory()));
    for (const { server } of cluster.gateway)
      await until('the symbols', async () => (await server.symbols()).length === SYMBOLS.length);
    const subscribers = await subscribeAll(scope, cluster, posters);

    /** Waits until some subscribers have had, for every symbol, the chain of a bar that is so many beyond the newest. */
    async function reach(some: readonly Subscriber[], further: number): Promise<void> {
      const wanted = posters.map(({ acknowledged }) => acknowledged.length - 1 + further);
      const isThere = (heard: readonly Heard[], index: number): boolean => {
        const bar = posters[index].acknowledged.at(wanted[index]);
        return !!bar && heard.some(({ status, barEnd }) => status !== 'stale' && barEnd >= bar.barEnd);
      };
      await until('every chain', () => some.every(({ heard }) => heard.every(isThere)));
    }
    const waitOf = (some: readonly Subscriber[], from: number): number =>
      Math.max(
        ...some.flatMap(({ heard }) =>
          heard.map((each) => longestWait(each, { from, to: performance.now() })),
        ),
      );

    const costs: RunFigures['costs'][number][] = [];
    const freezes: (Period & { readonly victim: Member })[] = [];
    async function bringFaults(): Promise<void> {
      await until('the cluster to be whole', () => isWhole(cluster));
      await reach(subscribers, 2);
      for (const fault of faults) {
        const victim = victimOf(cluster, fault);
        const served = subscribers.filter(({ gateway }) => gateway !== victim);
        const from = performance.now();
        const undo = await victim.suffer(fault.harm);
        await setTimeout(LEAST_FAULT_MS);
        await reach(served, 2);
        const waitMs = waitOf(served, from);
        const to = performance.now();
        if (fault.harm === 'freeze') freezes.push({ victim, from, to });
        await undo();
        await until('the cluster to be whole', () => isWhole(cluster));
        await reach(subscribers, 2);
        costs.push({ fault, waitMs, returnWaitMs: waitOf(served, to) });
      }
      for (const poster of posters) poster.stop();
    }
    const stalls = monitorEventLoopDelay();
    stalls.enable();
    await gatewayStallMs(cluster);
    const posting = posters.map((poster, index) =>
      poster.run((barEnd) => subscribers.some(({ heard }) => heard[index].at(-1)?.barEnd === barEnd)),
    );
    await Promise.all([bringFaults(), ...posting]);
    await reach(subscribers, 0);
    stalls.disable();
    const longestStallMs = stalls.max / 1e6 + (await gatewayStallMs(cluster));

    const spells = subscribers.flatMap(({ gateway, heard }) => {
      const muted = freezes.filter(({ victim }) => victim === gateway);
      return heard.map((each, index) => longestLiveBehind(each, posters[index].acknowledged, muted));
    });
    const lost = await Promise.all(posters.map((poster) => countLost(cluster.gateway[0].server, poster)));
    const agreements = await Promise.all(
      posters.map((poster, index) =>
        equalPrice(
          scope,
          poster,
          subscribers.map(({ newest }) => newest[index]),
        ),
      ),
    );
    return {
      costs,
      acknowledged: posters.flatMap(({ bars, snapshots, events }) => [...bars, ...snapshots, ...events])
        .length,
      lost: lost.reduce((sum, count) => sum + count),
      chainsBackInTime: subscribers
        .flatMap(({ heard }) => heard.map(countBackwards))
        .reduce((sum, count) => sum + count),
      longestLiveBehindMs: Math.max(...spells),
      longestStallMs,
      equalsPrice: agreements.every(Boolean),
    };
  });
}
