import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@bellwether/engine';
import { RequestError } from '@nats-io/transport-node';
import {
  auditTime,
  defer,
  lastValueFrom,
  merge,
  Subject,
  takeUntil,
  tap,
  timer,
  type Observable,
} from 'rxjs';
import { concatBacklog } from '../backlog.js';
import type { Broker } from './broker.js';
import type { Directory } from './directory.js';
import { fairShares } from './fair-shares.js';
import { BEATS, pricerSubject, RETURNS } from './names.js';

// Silence is counted in our own beats, not in time, so a pricer that wakes from a stall does not bury the others.
const BEAT_MS = 250;
/** A pricer that has missed this many beats is called. If it has died, the broker says at once that nobody listens. */
const BEATS_TO_CALL = 3;
/** One that hangs looks like one that is busy, whose symbols it would be dear to move. */
const BEATS_TO_GIVE_UP = 24;
/** After an outage, the others get this many more to find a broker. */
const BEATS_OF_GRACE = 8;
const CALL_TIMEOUT_MS = 3000;
const ROUND_MS = 1000;
const NEWS_MS = 20;

/** The flags in which two JSON objects of settings differ. */
function differences(...settings: [string, string]): string[] {
  const [theirs, ours] = settings.map((json) => JSON.parse(json) as Record<string, unknown>);
  return Object.keys({ ...theirs, ...ours })
    .filter((name) => !isDeepStrictEqual(theirs[name], ours[name]))
    .map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
}

/**
 * This pricer's place among the others: it beats, listens to them, and claims a fair share of the symbols.
 * Beats are not stored, so no election among the brokers can make a pricer seem dead.
 */
export class Roster {
  readonly id = randomUUID();

  /** The beats that each other pricer has missed. */
  readonly #missed = new Map<string, number>();
  readonly #lost = new Subject<void>();
  #isFirstAttendance = true;

  /** @param settings Whatever decides the numbers, as JSON. All pricers must agree on it. */
  constructor(
    private readonly broker: Broker,
    private readonly directory: Directory,
    private readonly settings: string,
  ) {}

  async join(): Promise<void> {
    await lastValueFrom(this.#listen().pipe(takeUntil(timer(2 * BEAT_MS))), { defaultValue: undefined });
    this.#countOwners();
    for (const theirs of await Promise.all([...this.#missed.keys()].map((pricer) => this.#call(pricer)))) {
      const differing = theirs ? differences(theirs, this.settings) : [];
      if (differing.length > 0) {
        throw new InputError(
          `The cluster's other pricers have another ${differing.join(', ')}. Give this one the same settings, ` +
            'or stop them all first.',
        );
      }
    }
  }

  /** Takes part for as long as it is subscribed to, which is to be anew after each outage. */
  attend(): Observable<unknown> {
    const { broker, directory } = this;
    if (!this.#isFirstAttendance) {
      for (const pricer of this.#missed.keys()) this.#missed.set(pricer, -BEATS_OF_GRACE);
    }
    this.#isFirstAttendance = false;
    return merge(
      this.#listen(),
      broker.messages(pricerSubject(this.id)).pipe(tap((call) => call.respond(this.settings))),
      timer(0).pipe(tap(() => broker.publish(RETURNS, this.id))),
      timer(0, BEAT_MS).pipe(tap(() => this.#beat())),
      merge(timer(0, ROUND_MS), directory.listed, this.#lost).pipe(
        auditTime(NEWS_MS),
        concatBacklog(0, () => defer(() => this.#claimShare())),
      ),
    );
  }

  #listen(): Observable<unknown> {
    return this.broker
      .messages(BEATS)
      .pipe(tap((beat) => beat.string() !== this.id && this.#missed.set(beat.string(), 0)));
  }

  /** An owner counts as present until it is found missing, though it may never have been heard. */
  #countOwners(): Set<string> {
    const owners = new Set([...this.directory.owners.values()].map(({ pricer }) => pricer));
    for (const pricer of owners)
      if (pricer !== this.id && !this.#missed.has(pricer)) this.#missed.set(pricer, 0);
    return owners;
  }

  #beat(): void {
    this.broker.publish(BEATS, this.id);
    const owners = this.#countOwners();
    for (const [pricer, before] of this.#missed) {
      const missed = before + 1;
      this.#missed.set(pricer, missed);
      if (missed === BEATS_TO_GIVE_UP) this.#lost.next();
      else if (missed > BEATS_TO_GIVE_UP && !owners.has(pricer)) this.#missed.delete(pricer);
      else if (missed >= BEATS_TO_CALL && missed < BEATS_TO_GIVE_UP) void this.#call(pricer);
    }
  }

  /** Resolves to a pricer's settings, if it answers. */
  async #call(pricer: string): Promise<string | undefined> {
    try {
      const options = { timeout: CALL_TIMEOUT_MS };
      return (await this.broker.connection.request(pricerSubject(pricer), undefined, options)).string();
    } catch (error) {
      if (error instanceof RequestError && error.isNoResponders()) {
        this.#missed.set(pricer, BEATS_TO_GIVE_UP);
        this.#lost.next();
      }
      return undefined;
    }
  }

  #wanted(): string[] {
    const { listings, owners } = this.directory;
    this.#countOwners();
    const others = [...this.#missed]
      .filter(([, missed]) => missed < BEATS_TO_GIVE_UP)
      .map(([pricer]) => pricer);
    const shares = fairShares(
      [...listings.keys()],
      [this.id, ...others],
      (symbol) => owners.get(symbol)?.pricer,
    );
    return shares.get(this.id)?.filter((symbol) => owners.get(symbol)?.pricer !== this.id) ?? [];
  }

  async #claimShare(): Promise<void> {
    const { directory } = this;
    if (this.#wanted().length === 0) return;
    // If it is we who were cut off, this waits until the others are heard again.
    await directory.caughtUp();
    await Promise.all(
      this.#wanted().map((symbol) => directory.claim(symbol, this.id, directory.owners.get(symbol))),
    );
  }
}
