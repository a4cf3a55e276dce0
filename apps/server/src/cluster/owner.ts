import { ProtocolError } from '@bellwether/protocol';
import type { Msg } from '@nats-io/transport-node';
import type { Logger } from 'pino';
import {
  catchError,
  defer,
  EMPTY,
  finalize,
  ignoreElements,
  merge,
  mergeMap,
  of,
  switchMap,
  tap,
  type Observable,
  type Subscription,
} from 'rxjs';
import type { Query, Update } from '../backend.js';
import { forClient } from '../failure.js';
import type { Listing } from '../listing.js';
import type { Pricer } from '../pricing/pricer.js';
import { pack, unpack } from './codec.js';
import { Follower, type Sources } from './follower.js';
import { ownerSubject } from './names.js';
import { DEMAND_TTL_MS, type OwnerRequest, type OwnerUpdate } from './requests.js';

interface Surroundings extends Sources {
  readonly pricer: Pricer;
  readonly log: Logger;
}

/** Serves the gateways' demands on a book, each to an inbox of its own. */
function answerRequests(
  follower: Follower,
  tenure: number,
  { broker, events, pricer, log }: Surroundings,
): Observable<unknown> {
  const { book } = follower;
  const { connection } = broker;
  const demands = new Map<string, { subscription: Subscription; expiry: NodeJS.Timeout }>();

  function send(inbox: string, update: Update): void {
    const wire: OwnerUpdate =
      update instanceof ProtocolError ? { code: update.code, message: update.message } : update;
    const payload = pack(wire);
    if (payload.length <= (connection.info?.max_payload ?? Infinity)) connection.publish(inbox, payload);
    else
      send(
        inbox,
        new ProtocolError('too_large', "The answer is over the broker's max_payload. Ask for less."),
      );
  }

  function open(inbox: string, query: Query, position: number): void {
    const subscription = follower
      .told(position)
      .pipe(
        switchMap(() => pricer.watch(book, query)),
        catchError((error: unknown) => of(forClient(error, log))),
      )
      .subscribe((update) => send(inbox, update));
    demands.set(inbox, { subscription, expiry: setTimeout(() => close(inbox), DEMAND_TTL_MS) });
  }

  function close(inbox: string): void {
    demands.get(inbox)?.subscription.unsubscribe();
    clearTimeout(demands.get(inbox)?.expiry);
    demands.delete(inbox);
  }

  /** Says whether the request stands. */
  function take(request: Exclude<OwnerRequest, { type: 'settle' }>): boolean {
    if (request.type === 'tick') book.tick(request.ticks);
    else if (request.type === 'quote') book.inform({ marketQuotes: [request.snapshot] });
    else if (request.type === 'unquote') book.known.dropSnapshots();
    else if (request.type === 'renew') demands.get(request.inbox)?.expiry.refresh();
    else close(request.inbox);
    if (request.type === 'open') open(request.inbox, request.query, request.position ?? 0);
    return !('inbox' in request) || demands.has(request.inbox);
  }

  function handle(message: Msg): Observable<unknown> {
    const request = unpack(message.data) as OwnerRequest;
    if (request.type === 'settle') {
      return defer(() => events.read()).pipe(
        switchMap(() => follower.told(request.position)),
        switchMap(() => (request.until === 'told' ? of(true) : book.settled())),
        catchError(() => of(false)),
        tap((priced) => message.respond(pack(priced))),
      );
    }
    message.respond(pack(take(request)));
    return EMPTY;
  }

  // An outage may swallow answers, so it ends every demand. The gateways then open theirs again.
  return broker.whileUp(() =>
    broker.messages(ownerSubject(book.listing.symbol, tenure)).pipe(
      mergeMap(handle),
      finalize(() => [...demands.keys()].forEach(close)),
    ),
  );
}

/** Prices one symbol for the cluster, for as long as it is subscribed to. */
export function own(listing: Listing, tenure: number, surroundings: Surroundings): Observable<never> {
  const { pricer, log } = surroundings;
  return defer(() => {
    log.info({ symbol: listing.symbol }, 'took a symbol over');
    const book = pricer.open(listing);
    const follower = new Follower(book, surroundings);
    return merge(follower.follow(), answerRequests(follower, tenure, surroundings)).pipe(
      ignoreElements(),
      finalize(() => pricer.release(book)),
    );
  });
}
