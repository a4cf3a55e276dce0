/** Runs work one piece at a time for each key, in the order of the calls. */
export class KeyedQueue {
  readonly #last = new Map<string, Promise<unknown>>();

  run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result = (this.#last.get(key) ?? Promise.resolve()).then(work);
    const turn: Promise<unknown> = Promise.allSettled([result]).then(
      () => this.#last.get(key) === turn && this.#last.delete(key),
    );
    this.#last.set(key, turn);
    return result;
  }
}
