import { ProtocolError } from '@bellwether/protocol';
import { defer, finalize, ReplaySubject, Subject, type Observable } from 'rxjs';
import type { Update } from '../backend.js';
import type { ModelQuery } from './price.worker.js';

/** Different queries on one symbol at a time. Subscribers who ask the same thing count once. */
const MAX_QUERIES = 2000;

export interface Demand {
  readonly query: ModelQuery;
  readonly updates: ReplaySubject<Update>;
  answered: boolean;
  /** What its last answer took. */
  costMs: number;
}

/** What is wanted of one symbol just now. A demand lasts while anyone watches it. */
export class Demands {
  readonly added = new Subject<Demand>();
  readonly #byKey = new Map<string, Demand>();

  /** Cheapest first, so that one client's two-year expiry does not hold up everyone's chain. */
  get all(): Demand[] {
    return [...this.#byKey.values()].sort((a, b) => a.costMs - b.costMs);
  }

  get unanswered(): Demand[] {
    return this.all.filter(({ answered }) => !answered);
  }

  watch(query: ModelQuery): Observable<Update> {
    const key = JSON.stringify(query);
    return defer(() => {
      const { updates } = this.#byKey.get(key) ?? this.#add(key, query);
      return updates.pipe(finalize(() => this.#byKey.get(key)?.updates.observed || this.#byKey.delete(key)));
    });
  }

  #add(key: string, query: ModelQuery): Demand {
    if (this.#byKey.size >= MAX_QUERIES)
      throw new ProtocolError(
        'limit_exceeded',
        `This symbol is at its limit of ${MAX_QUERIES} different requests.`,
      );
    const demand = { query, updates: new ReplaySubject<Update>(1), answered: false, costMs: 0 };
    this.#byKey.set(key, demand);
    this.added.next(demand);
    return demand;
  }
}
