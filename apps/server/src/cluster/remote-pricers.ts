import { ERRORS, ProtocolError } from '@bellwether/protocol';
import { createInbox, RequestError } from '@nats-io/transport-node';
import {
  catchError,
  combineLatest,
  concat,
  defer,
  distinctUntilChanged,
  exhaustMap,
  filter,
  finalize,
  firstValueFrom,
  ignoreElements,
  interval,
  map,
  merge,
  of,
  repeat,
  retry,
  share,
  startWith,
  switchMap,
  tap,
  throwError,
  timer,
  type Observable,
} from 'rxjs';
import type { Query, Update } from '../backend.js';
import { markOverdue } from '../overdue.js';
import { brokerDown, type Broker } from './broker.js';
import { pack, unpack } from './codec.js';
import type { Directory } from './directory.js';
import { ownerSubject, RETURNS } from './names.js';
import type { NewestBars } from './newest-bars.js';
import { RENEW_MS, type OwnerRequest, type OwnerUpdate } from './requests.js';

const REPLY_TIMEOUT_MS = 3000;
const RETRY_MS = 200;
/** A new owner takes a moment to start listening. That is not worth telling clients of. */
const QUIET_RETRIES = 10;
/** How long one request waits for its symbol to have an owner, and then for a busy owner. */
const FAILOVER_MS = 10_000;
const SETTLE_TIMEOUT_MS = 60_000;

const noPricer = (symbol: string): ProtocolError =>
  new ProtocolError('unavailable', `No pricer answers for ${symbol}. Quotes resume when one takes it over.`);

/** A request that nobody took is made again. One that timed out is not: its owner is hung. */
const whenUnheard = (error: unknown): Observable<unknown> =>
  error instanceof RequestError ? timer(RETRY_MS) : throwError(() => error);

function readUpdate(data: Uint8Array): Update {
  const update = unpack(data) as OwnerUpdate;
  if (!('code' in update)) return update;
  const error = new ProtocolError(update.code, update.message, update.remedies);
  if (ERRORS[error.code].transient) return error;
  throw error;
}

const isRepeat = (a: Update, b: Update): boolean =>
  a instanceof ProtocolError || b instanceof ProtocolError
    ? a instanceof ProtocolError && b instanceof ProtocolError && a.message === b.message
    : a.json === b.json && a.isBehind === b.isBehind;

/** The pricers, as a gateway or a feed sees them. It only ever listens to a symbol's present owner. */
export class RemotePricers {
  /** The id of each pricer that comes back to a broker. */
  readonly #returns: Observable<string>;

  constructor(
    private readonly broker: Broker,
    private readonly directory: Directory,
    private readonly newest: NewestBars,
  ) {
    this.#returns = broker.messages(RETURNS).pipe(
      map((word) => word.string()),
      share(),
    );
  }

  watch(symbol: string, query: Query): Observable<Update> {
    // The owner gives no answer older than the stream, so quotes never go back in time, whoever takes over.
    const current = (subject: string): Observable<Update> =>
      defer(() => this.newest.confirmed(symbol)).pipe(
        switchMap(({ position }) => this.#demand(subject, query, position)),
        retry({ count: QUIET_RETRIES, resetOnSuccess: true, delay: whenUnheard }),
        catchError((error: unknown) =>
          !(error instanceof ProtocolError)
            ? of(noPricer(symbol))
            : ERRORS[error.code].transient
              ? of(error)
              : throwError(() => error),
        ),
        repeat({ delay: RETRY_MS }),
      );

    // The gateway reads the stream itself, so it needs no word from a pricer to see that one is behind.
    return this.#withOwner(symbol, QUIET_RETRIES * RETRY_MS, current).pipe(
      markOverdue(query, this.newest.due(symbol), this.newest.isCurrent),
      distinctUntilChanged(isRepeat),
    );
  }

  async settled(symbol: string, until: 'told' | 'priced'): Promise<void> {
    const { position } = await this.broker.attempt(() => this.newest.confirmed(symbol));
    await this.ask(symbol, { type: 'settle', position, until }, SETTLE_TIMEOUT_MS);
  }

  /** Resolves once the symbol's owner has agreed, and waits a while for there to be one. */
  async ask(symbol: string, request: OwnerRequest, timeoutMs?: number): Promise<void> {
    const ask = (subject: string): Observable<unknown> =>
      this.#request(subject, request, timeoutMs).pipe(
        retry({ count: FAILOVER_MS / RETRY_MS, delay: whenUnheard }),
        catchError(() => of(noPricer(symbol))),
      );
    const outcome = await firstValueFrom(this.#withOwner(symbol, FAILOVER_MS, ask));
    if (outcome instanceof ProtocolError) throw outcome;
  }

  /** Tells the symbol's owner, if one is listening. */
  notify(symbol: string, request: OwnerRequest): void {
    const owner = this.directory.owners.get(symbol);
    if (owner) this.broker.publish(ownerSubject(symbol, owner.tenure), pack(request));
  }

  /** Does something with the symbol's owner, and starts it again with each new owner and after each outage, ours or its. */
  #withOwner<T>(
    symbol: string,
    patienceMs: number,
    use: (subject: string) => Observable<T>,
  ): Observable<T | ProtocolError> {
    return combineLatest([this.broker.up, this.directory.ownerOf(symbol)]).pipe(
      switchMap(([up, owner]) => {
        if (!up) return of(brokerDown());
        if (!owner) return timer(patienceMs).pipe(map(() => noPricer(symbol)));
        return this.#returns.pipe(
          filter((pricer) => pricer === owner.pricer),
          startWith(owner.pricer),
          switchMap(() => use(ownerSubject(symbol, owner.tenure))),
        );
      }),
    );
  }

  /** One demand on one owner. It fails when the owner falls silent or has forgotten it, or an update is lost. */
  #demand(subject: string, query: Query, position: number): Observable<Update> {
    const inbox = createInbox();
    let received = 0;
    const upkeep = concat(
      this.#request(subject, { type: 'open', inbox, query, position }),
      interval(RENEW_MS).pipe(exhaustMap(() => this.#request(subject, { type: 'renew', inbox }))),
    ).pipe(
      tap((sent) => {
        if (Number(sent) > received) throw new RequestError('an update was lost');
      }),
    );
    const updates = this.broker.messages(inbox).pipe(
      tap(() => received++),
      map(({ data }) => readUpdate(data)),
    );
    return merge(updates, upkeep.pipe(ignoreElements())).pipe(
      finalize(() => this.broker.publish(subject, pack({ type: 'close', inbox } satisfies OwnerRequest))),
    );
  }

  #request(subject: string, request: OwnerRequest, timeout = REPLY_TIMEOUT_MS): Observable<unknown> {
    return defer(async () => {
      const { data } = await this.broker.connection.request(subject, pack(request), { timeout });
      const answer = unpack(data);
      if (answer === false) throw new RequestError('the owner has let go of the request');
      return answer;
    });
  }
}
