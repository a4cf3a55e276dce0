import type { Bar } from '@bellwether/feed';
import type { Listing } from '../listing.js';
import type { Thread } from '../threads/thread.js';
import type { ModelQuery, Models, Outcome } from './models.js';

let lastKey = 0;

/** The handle of one model that lives on a worker thread. */
export class Replica {
  readonly #key = ++lastKey;
  /** The thread's generation when the model was started there. */
  #generation: number | undefined;

  constructor(
    readonly thread: Thread<Models>,
    private readonly listing: Listing,
  ) {}

  /** False at first, and after a failure or a crash. The next step then starts afresh, and needs every bar. */
  get alive(): boolean {
    return this.#generation === this.thread.generation;
  }

  async step(bars: readonly Bar[], queries: readonly ModelQuery[]): Promise<Outcome> {
    const start = this.alive ? undefined : this.listing;
    this.#generation = this.thread.generation;
    try {
      return await this.thread.call('step', this.#key, { start, bars, queries });
    } catch (error) {
      this.forget();
      throw error;
    }
  }

  forget(): void {
    // If the worker dies first, the model is gone all the same.
    if (this.alive) this.thread.call('forget', this.#key).catch(() => undefined);
    this.#generation = undefined;
  }
}
