import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { Scope } from '../child.js';

/** A proxy from one loopback port to another, which can fail as a network does. */
export class Link {
  readonly #sockets = new Set<Socket>();
  readonly #server = createServer({ noDelay: true }, (socket) => this.#carry(socket));
  #state: 'whole' | 'silent' | 'broken' = 'whole';

  /** @param target The port that a new connection goes to, if any. */
  private constructor(private readonly target: () => number | undefined) {}

  static async open(scope: Scope, target: () => number | undefined): Promise<Link> {
    const link = new Link(target);
    await once(link.#server.listen(0, '127.0.0.1'), 'listening');
    scope.onTestFinished(() => {
      link.#server.close();
      link.reset();
    });
    return link;
  }

  get address(): string {
    return `127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Until it is mended, a silent link holds all that is sent, and a broken one closes every connection. */
  cut(how: 'silent' | 'broken'): void {
    this.#state = how;
    if (how === 'broken') this.reset();
    for (const socket of this.#sockets) socket.pause();
  }

  mend(): void {
    this.#state = 'whole';
    for (const socket of this.#sockets) socket.resume();
  }

  /** Closes the connections that are open. */
  reset(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  #carry(near: Socket): void {
    const port = this.target();
    if (this.#state === 'broken' || !port) return void near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    this.#pass(near, far);
    this.#pass(far, near);
  }

  #pass(from: Socket, to: Socket): void {
    this.#sockets.add(from);
    from.on('data', (data) => to.write(data));
    from.on('error', () => undefined);
    from.on('close', () => {
      this.#sockets.delete(from);
      to.destroySoon();
    });
    if (this.#state === 'silent') from.pause();
  }
}
