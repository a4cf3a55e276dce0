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
  Subscription,
} from 'rxjs';
import type { Query, Update } from '../backend.js';
import { forClient } from '../failure.js';
import type { Listing } from '../listing.js';
import type { Pricer } from '../pricing/pricer.js';
import { eachSession } from '../pricing/upkeep.js';
import { pack, unpack } from './codec.js';
import { Follower, type Sources } from './follower.js';
import { ownerSubject } from './names.js';
import { keepOldBars } from './old-bars.js';
import { DEMAND_TTL_MS, type OwnerRequest, type OwnerUpdate } from './requests.js';

interface OwnerServices extends Sources {
  readonly pricer: Pricer;
  readonly log: Logger;
}

interface Demand {
  readonly subscription: Subscription;
  readonly expiry: NodeJS.Timeout;
  sent: number;
}

/** Serves the gateways' demands on a symbol, each to an inbox of its own. */
function answerRequests(
  follower: Follower,
  tenure: number,
  { broker, events, pricer, log }: OwnerServices,
): Observable<unknown> {
  const { priced } = follower;
  const { connection } = broker;
  const demands = new Map<string, Demand>();

  function encode(update: Update): Uint8Array {
    const wire: OwnerUpdate =
      update instanceof ProtocolError
        ? update.body
        : { ...update, revision: update.revision && follower.positionAt(update.revision) };
    const payload = pack(wire);
    if (payload.length <= (connection.info?.max_payload ?? Infinity)) return payload;
    return encode(
      new ProtocolError('too_large', "The answer is over the broker's max_payload. Ask for less."),
    );
  }

  function open(inbox: string, query: Query, position: number): void {
    const expiry = setTimeout(() => close(inbox), DEMAND_TTL_MS);
    const demand = { subscription: new Subscription(), expiry, sent: 0 };
    const updates = follower.told(position).pipe(
      switchMap(() => pricer.watch(priced, query)),
      catchError((error: unknown) => of(forClient(error, log))),
    );
    demands.set(inbox, demand);
    demand.subscription.add(
      updates.subscribe((update) => {
        demand.sent++;
        broker.publish(inbox, encode(update));
      }),
    );
  }

  function close(inbox: string): void {
    demands.get(inbox)?.subscription.unsubscribe();
    clearTimeout(demands.get(inbox)?.expiry);
    demands.delete(inbox);
  }

  function take(request: Exclude<OwnerRequest, { type: 'settle' }>): number | boolean {
    if (request.type === 'input') priced.take(request.input);
    else if (request.type === 'renew') demands.get(request.inbox)?.expiry.refresh();
    else close(request.inbox);
    if (request.type === 'open') open(request.inbox, request.query, request.position ?? 0);
    return !('inbox' in request) || (demands.get(request.inbox)?.sent ?? false);
  }

  function handle(message: Msg): Observable<unknown> {
    const request = unpack(message.data) as OwnerRequest;
    if (request.type === 'settle') {
      return defer(() => events.read()).pipe(
        switchMap(() => follower.told(request.position)),
        switchMap(() => (request.until === 'told' ? of(true) : priced.settled())),
        catchError(() => of(false)),
        tap((isSettled) => message.respond(pack(isSettled))),
      );
    }
    message.respond(pack(take(request)));
    return EMPTY;
  }

  // An outage may swallow answers, so it ends every demand. The gateways then open theirs again.
  return broker.whileUp(() =>
    broker.messages(ownerSubject(priced.listing.symbol, tenure)).pipe(
      mergeMap(handle),
      finalize(() => [...demands.keys()].forEach(close)),
    ),
  );
}

/** Prices one symbol for the cluster, for as long as it is subscribed to. */
export function own(listing: Listing, tenure: number, services: OwnerServices): Observable<never> {
  const { archive, pricer, log } = services;
  return defer(() => {
    log.info({ symbol: listing.symbol }, 'took a symbol over');
    const priced = pricer.open(listing, archive);
    const keeping = eachSession(priced, ({ bars }) => keepOldBars(archive, listing, bars), { log });
    const follower = new Follower(priced, services);
    return merge(keeping, follower.follow(), answerRequests(follower, tenure, services)).pipe(
      ignoreElements(),
      finalize(() => pricer.release(priced)),
    );
  });
}
