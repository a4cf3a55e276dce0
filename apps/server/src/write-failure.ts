/** A failed write is forgotten after this long, or a balancer would never send the post that succeeds. */
const REMEMBERED_MS = 60_000;

/** Why a store last refused a write. */
export class WriteFailure {
  readonly #at = performance.now();

  constructor(private readonly message: string) {}

  /** The cause, while it still counts against the server's readiness. */
  get outage(): string | undefined {
    return performance.now() - this.#at < REMEMBERED_MS ? this.message : undefined;
  }
}
