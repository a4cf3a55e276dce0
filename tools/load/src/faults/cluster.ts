import { setTimeout } from 'node:timers/promises';
import {
  Link,
  SMALL_MODEL,
  startBrokers,
  startServer,
  type ClusteredBroker,
  type Scope,
  type Server,
} from '@bellwether/testing';

export type Role = 'feed' | 'pricer' | 'gateway';
export type Harm = 'kill' | 'freeze' | 'silence' | 'disconnect';

/** A broker or a role. */
export interface Member {
  /** Resolves to what undoes the harm. */
  suffer(harm: Harm): Promise<() => Promise<unknown>>;
}

const HEALTH_TIMEOUT_MS = 1500;
const HEALTH_PAUSE_MS = 500;

export const portOf = (url: string): number => Number(new URL(url).port);

interface Handles {
  readonly links: readonly Link[];
  signal(signal: NodeJS.Signals): void;
  kill(): Promise<unknown>;
  start(): Promise<unknown>;
}

async function inflict(harm: Harm, member: Handles): Promise<() => Promise<unknown>> {
  if (harm === 'kill') {
    await member.kill();
    return () => member.start();
  }
  if (harm === 'freeze') member.signal('SIGSTOP');
  else for (const link of member.links) link.cut(harm === 'silence' ? 'silent' : 'broken');
  return () => {
    member.signal('SIGCONT');
    for (const link of member.links) link.mend();
    return Promise.resolve();
  };
}

/** A broker that is cut off loses the other brokers and keeps its clients, which is the harder case. */
export class BrokerMember implements Member {
  constructor(private readonly clustered: ClusteredBroker) {}

  /** When it last became the leader of the stream of bars, as text that sorts. */
  get electedAt(): string {
    const elections = this.clustered.broker.log.matchAll(/\] (\S+ \S+) .*new stream leader .*_v1_bars/g);
    return [...elections].at(-1)?.[1] ?? '';
  }

  suffer(harm: Harm): Promise<() => Promise<unknown>> {
    const { broker, routes } = this.clustered;
    return inflict(harm, {
      links: routes,
      signal: (signal) => broker.signal(signal),
      kill: () => broker.kill(),
      start: () => broker.start(),
    });
  }
}

/** One process of a role, with a link of its own to each broker. */
export class RoleMember implements Member {
  private constructor(
    public server: Server,
    private readonly links: readonly Link[],
    private readonly launch: () => Promise<Server>,
  ) {}

  static async start(scope: Scope, brokers: readonly ClusteredBroker[], args: string[]): Promise<RoleMember> {
    const links = await Promise.all(brokers.map(({ broker }) => Link.open(scope, () => portOf(broker.url))));
    const nats = ['--nats', links.map(({ address }) => address).join(), '--nats-replicas', '3'];
    const launch = (): Promise<Server> => startServer(scope, [...nats, ...args]);
    return new RoleMember(await launch(), links, launch);
  }

  isReady(): Promise<boolean> {
    return this.server.request('/readyz', { signal: AbortSignal.timeout(HEALTH_TIMEOUT_MS) }).then(
      ({ status }) => status === 200,
      () => false,
    );
  }

  suffer(harm: Harm): Promise<() => Promise<unknown>> {
    return inflict(harm, {
      links: this.links,
      signal: (signal) => this.server.process.signal(signal),
      kill: () => this.server.process.stop('SIGKILL'),
      start: async () => (this.server = await this.launch()),
    });
  }
}

export interface Cluster extends Readonly<Record<Role, readonly RoleMember[]>> {
  readonly brokers: readonly BrokerMember[];
}

/** Three brokers, and two of each role. */
export async function startCluster(scope: Scope, natsServer: string): Promise<Cluster> {
  const brokers = await startBrokers(scope, natsServer);
  const two = (role: Role, ...args: string[]): Promise<RoleMember[]> =>
    Promise.all([0, 1].map(() => RoleMember.start(scope, brokers, ['--role', role, ...args])));
  const [feed, pricer, gateway] = await Promise.all([
    two('feed', '--feed', 'push'),
    two('pricer', ...SMALL_MODEL),
    two('gateway'),
  ]);
  return { brokers: brokers.map((each) => new BrokerMember(each)), feed, pricer, gateway };
}

/** Stands before two processes as a load balancer does: it leaves one that fails `/readyz` for one that passes. */
export class Balancer {
  #members: readonly RoleMember[];
  #isRunning = true;

  constructor(scope: Scope, members: readonly RoleMember[], onSwitch: () => void) {
    this.#members = members;
    scope.onTestFinished(() => void (this.#isRunning = false));
    void this.#check(onSwitch);
  }

  get chosen(): Server {
    return this.#members[0].server;
  }

  async #check(onSwitch: () => void): Promise<void> {
    while (this.#isRunning) {
      const [chosen, other] = this.#members;
      if (!(await chosen.isReady()) && (await other.isReady())) {
        this.#members = [other, chosen];
        onSwitch();
      }
      await setTimeout(HEALTH_PAUSE_MS);
    }
  }
}
