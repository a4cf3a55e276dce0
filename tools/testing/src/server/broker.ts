import { scratchFolder } from '../scratch.js';
import { Child, type Scope } from '../child.js';

/** A nats-server of our own, on a free loopback port, with a store that outlives a restart. */
export class LocalBroker {
  #port = '-1';
  #child: Child | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly program = 'nats-server',
    private readonly args: readonly string[] = [],
    private readonly store = scratchFolder(scope),
  ) {}

  get url(): string {
    return `nats://127.0.0.1:${this.#port}`;
  }

  /** Where the other brokers of its cluster reach it, once it has started. */
  get routePort(): number | undefined {
    return Number(/route connections on 127\.0\.0\.1:(\d+)/.exec(this.log)?.[1]) || undefined;
  }

  /** Since it last started. */
  get log(): string {
    return this.#child?.stderr ?? '';
  }

  async start(): Promise<this> {
    const address = ['--addr', '127.0.0.1', '--port', this.#port];
    this.#child = new Child(this.scope, [
      this.program,
      '--jetstream',
      '--store_dir',
      this.store,
      ...address,
      ...this.args,
    ]);
    [, this.#port] = await this.#child.prints(
      'stderr',
      /client connections on 127\.0\.0\.1:(\d+)[^]*Server is ready/,
    );
    return this;
  }

  signal(signal: NodeJS.Signals): void {
    this.#child?.signal(signal);
  }

  async kill(): Promise<void> {
    await this.#child?.stop('SIGKILL');
  }
}
