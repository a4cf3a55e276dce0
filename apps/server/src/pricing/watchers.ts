import { ProtocolError } from '@bellwether/protocol';
import { Observable, Subject, type Subscriber } from 'rxjs';
import type { Update } from '../backend.js';
import type { ModelQuery } from './price.worker.js';

/** Different queries on one symbol at a time. */
const MAX_QUERIES = 2000;

export interface Watcher {
  readonly query: ModelQuery;
  readonly subscriber: Subscriber<Update>;
  /** The symbol's revision when it joined. It gets no older answer. */
  readonly since: number;
  /** Whether it is served after all others. */
  readonly isPatient: boolean;
  /** What it was sent last, if anything. */
  last?: string;
}

/** Unless there is news, one who was last sent the same is spared it: a tick may move nothing. */
export function tell(group: readonly Watcher[], update: Update, isNews: boolean): void {
  const text = update instanceof ProtocolError ? update.code : update.json;
  for (const watcher of group.filter(({ last }) => isNews || last !== text)) {
    watcher.last = text;
    watcher.subscriber.next(update);
  }
}

const isPatient = (group: readonly Watcher[]): boolean => group.every((watcher) => watcher.isPatient);

/** Those who watch one pipeline, in groups that ask the same thing. */
export class Watchers {
  readonly joined = new Subject<Watcher>();
  followingTicks = 0;
  readonly #groups = new Map<string, Set<Watcher>>();

  groups(isDue: (watcher: Watcher) => boolean = () => true): Watcher[][] {
    return [...this.#groups.values()]
      .map((group) => [...group].filter(isDue))
      .filter((due) => due.length > 0)
      .sort((a, b) => Number(isPatient(a)) - Number(isPatient(b)));
  }

  watch(query: ModelQuery, since: number, isPatient: boolean): Observable<Update> {
    const key = JSON.stringify(query);
    return new Observable((subscriber) => {
      if (!this.#groups.has(key) && this.#groups.size >= MAX_QUERIES) {
        const message = `This symbol is at its limit of ${MAX_QUERIES} different requests.`;
        throw new ProtocolError('limit_exceeded', message);
      }
      const watcher = { query, subscriber, since, isPatient };
      const group = this.#groups.get(key) ?? new Set();
      this.#groups.set(key, group.add(watcher));
      if (query.ticks) this.followingTicks++;
      this.joined.next(watcher);
      return () => {
        if (query.ticks) this.followingTicks--;
        if (group.delete(watcher) && group.size === 0) this.#groups.delete(key);
      };
    });
  }
}
