import { ProtocolError } from '@bellwether/protocol';
import { Observable, ReplaySubject } from 'rxjs';
import type { Update } from '../backend.js';
import type { ModelQuery } from './models.js';

/** Different queries on one symbol at a time. Subscribers who ask the same thing count once. */
export const MAX_QUERIES = 2000;

export interface Demand {
  readonly query: ModelQuery;
  readonly updates: ReplaySubject<Update>;
  answered: boolean;
  /** What its last answer took. */
  costMs: number;
  watchers: number;
}

/** What is wanted of one symbol just now. A demand lasts while anyone watches it. */
export class Demands {
  readonly #byKey = new Map<string, Demand>();

  constructor(private readonly onNew: () => void) {}

  /** Cheapest first, so that one client's two-year expiry does not hold up everyone's chain. */
  get all(): Demand[] {
    return [...this.#byKey.values()].sort((a, b) => a.costMs - b.costMs);
  }

  get unanswered(): Demand[] {
    return this.all.filter(({ answered }) => !answered);
  }

  watch(query: ModelQuery): Observable<Update> {
    const key = JSON.stringify(query);
    return new Observable((subscriber) => {
      const known = this.#byKey.get(key);
      if (!known && this.#byKey.size >= MAX_QUERIES) {
        throw new ProtocolError(
          'limit_exceeded',
          `This symbol is at its limit of ${MAX_QUERIES} different requests.`,
        );
      }
      const demand = known ?? {
        query,
        updates: new ReplaySubject<Update>(1),
        answered: false,
        costMs: 0,
        watchers: 0,
      };
      this.#byKey.set(key, demand);
      demand.watchers++;
      subscriber.add(() => --demand.watchers === 0 && this.#byKey.delete(key));
      subscriber.add(demand.updates.subscribe(subscriber));
      if (!known) this.onNew();
    });
  }
}
