import { ERRORS, ProtocolError } from '@bellwether/protocol';
import { createInbox, RequestError } from '@nats-io/transport-node';
import {
  catchError,
  combineLatest,
  concat,
  defer,
  distinctUntilChanged,
  exhaustMap,
  finalize,
  firstValueFrom,
  ignoreElements,
  interval,
  map,
  merge,
  of,
  repeat,
  retry,
  switchMap,
  throwError,
  timer,
  type Observable,
} from 'rxjs';
import type { Query, Update } from '../backend.js';
import type { BarStream } from './bar-stream.js';
import { brokerDown, type Broker } from './broker.js';
import { pack, unpack } from './codec.js';
import type { Directory } from './directory.js';
import { ownerSubject } from './names.js';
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
    : a.json === b.json;

/** The pricers, as a gateway or a feed sees them. It only ever listens to a symbol's present owner. */
export class RemotePricers {
  constructor(
    private readonly broker: Broker,
    private readonly directory: Directory,
    private readonly stream: BarStream,
  ) {}

  watch(symbol: string, query: Query): Observable<Update> {
    // The owner gives no answer older than the stream, so quotes never go back in time, whoever takes over.
    const current = (subject: string): Observable<Update> =>
      defer(() => this.stream.last(symbol)).pipe(
        switchMap(({ position }) => this.#demand(subject, query, position)),
        retry({ count: QUIET_RETRIES, resetOnSuccess: true, delay: whenUnheard }),
        catchError((error: unknown) =>
          error instanceof ProtocolError ? throwError(() => error) : of(noPricer(symbol)),
        ),
        repeat({ delay: RETRY_MS }),
      );

    return this.#withOwner(symbol, QUIET_RETRIES * RETRY_MS, current).pipe(distinctUntilChanged(isRepeat));
  }

  async settled(symbol: string, until: 'told' | 'priced'): Promise<void> {
    const { position } = await this.broker.attempt(() => this.stream.last(symbol));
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
    if (owner) this.broker.connection.publish(ownerSubject(symbol, owner.tenure), pack(request));
  }

  /** Does something with the symbol's owner, and starts it again with each new owner and after each outage. */
  #withOwner<T>(
    symbol: string,
    patienceMs: number,
    use: (subject: string) => Observable<T>,
  ): Observable<T | ProtocolError> {
    return combineLatest([this.broker.up, this.directory.ownerOf(symbol)]).pipe(
      switchMap(([up, owner]) => {
        if (!up) return of(brokerDown());
        return owner
          ? use(ownerSubject(symbol, owner.tenure))
          : timer(patienceMs).pipe(map(() => noPricer(symbol)));
      }),
    );
  }

  /** One demand on one owner. It fails when the owner falls silent, or has forgotten it. */
  #demand(subject: string, query: Query, position: number): Observable<Update> {
    const { connection } = this.broker;
    const inbox = createInbox();
    const upkeep = concat(
      this.#request(subject, { type: 'open', inbox, query, position }),
      interval(RENEW_MS).pipe(exhaustMap(() => this.#request(subject, { type: 'renew', inbox }))),
    );
    return merge(
      this.broker.messages(inbox).pipe(map(({ data }) => readUpdate(data))),
      upkeep.pipe(ignoreElements()),
    ).pipe(
      finalize(
        () =>
          connection.isClosed() ||
          connection.publish(subject, pack({ type: 'close', inbox } satisfies OwnerRequest)),
      ),
    );
  }

  #request(subject: string, request: OwnerRequest, timeout = REPLY_TIMEOUT_MS): Observable<void> {
    return defer(async () => {
      const { data } = await this.broker.connection.request(subject, pack(request), { timeout });
      if (unpack(data) !== true) throw new RequestError('the owner has let go of the request');
    });
  }
}
