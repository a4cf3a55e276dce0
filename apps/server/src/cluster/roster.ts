import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@bellwether/engine';
import type { StreamAPI } from '@nats-io/jetstream';
import type { KV } from '@nats-io/kv';
import { auditTime, exhaustMap, merge, timer, type Observable } from 'rxjs';
import type { Directory } from './directory.js';
import { fairShares } from './fair-shares.js';
import { PRICERS_BUCKET } from './names.js';

/** The bucket forgets a pricer that has not renewed its key for this long. The others then take its symbols. */
export const PRICER_TTL_MS = 6000;
const BEAT_MS = 1000;
/** After an outage the others get this long to renew their keys, before they are taken for dead. */
const RETURN_GRACE_MS = 2500;
const NEW_LISTINGS_MS = 20;

/** How JetStream stores the bucket. */
const STREAM = `KV_${PRICERS_BUCKET}`;
const KEY_PREFIX = `$KV.${PRICERS_BUCKET}.`;

/** The flags in which two JSON objects of settings differ. */
function differences(...settings: [string, string]): string[] {
  const [theirs, ours] = settings.map((json) => JSON.parse(json) as Record<string, unknown>);
  return Object.keys({ ...theirs, ...ours })
    .filter((name) => !isDeepStrictEqual(theirs[name], ours[name]))
    .map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
}

/** This pricer's place among the others: a key that expires, and claims on a fair share of the symbols. */
export class Roster {
  readonly id = randomUUID();
  #started = false;

  /** @param settings Whatever decides the numbers, as JSON. All pricers must agree on it. */
  constructor(
    private readonly bucket: KV,
    private readonly streams: StreamAPI,
    private readonly directory: Directory,
    private readonly settings: string,
  ) {}

  async join(): Promise<void> {
    for (const pricer of await this.#present()) {
      const theirs = (await this.bucket.get(pricer))?.string();
      const differing = theirs ? differences(theirs, this.settings) : [];
      if (differing.length > 0) {
        throw new InputError(
          `The cluster's other pricers have another ${differing.join(', ')}. Give this one the same settings, ` +
            `or stop them all first. One that was killed still counts for ${PRICER_TTL_MS / 1000} s.`,
        );
      }
    }
    await this.bucket.put(this.id, this.settings);
  }

  /** Renews the key and claims symbols, for as long as it is subscribed to. */
  attend(): Observable<unknown> {
    const firstRoundMs = this.#started ? RETURN_GRACE_MS : 0;
    this.#started = true;
    const rounds = merge(
      timer(firstRoundMs, BEAT_MS),
      this.directory.listed.pipe(auditTime(NEW_LISTINGS_MS)),
    );
    return merge(
      timer(0, BEAT_MS).pipe(exhaustMap(() => this.bucket.put(this.id, this.settings))),
      rounds.pipe(exhaustMap(() => this.#claimShare())),
    );
  }

  /** Lets the others take over at once. */
  async leave(): Promise<void> {
    await this.streams.purge(STREAM, { filter: KEY_PREFIX + this.id });
  }

  /** One look at the bucket's stream. `keys()` reads it key by key, and can miss one that is renewed meanwhile. */
  async #present(): Promise<string[]> {
    const { state } = await this.streams.info(STREAM, { subjects_filter: '>' });
    return Object.keys(state.subjects ?? {}).map((subject) => subject.slice(KEY_PREFIX.length));
  }

  async #claimShare(): Promise<void> {
    // Owners are read first. A pricer joins before it claims, so one that owns and is then absent has really gone.
    const owners = new Map(this.directory.owners);
    const pricers = await this.#present();
    const shares = fairShares(
      [...this.directory.listings.keys()],
      pricers,
      (symbol) => owners.get(symbol)?.pricer,
    );
    const wanted = shares.get(this.id)?.filter((symbol) => owners.get(symbol)?.pricer !== this.id) ?? [];
    await Promise.all(wanted.map((symbol) => this.directory.claim(symbol, this.id, owners.get(symbol))));
  }
}
