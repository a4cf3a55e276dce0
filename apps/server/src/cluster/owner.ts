import { ProtocolError } from '@bellwether/protocol';
import type { Msg } from '@nats-io/transport-node';
import type { Logger } from 'pino';
import {
  catchError,
  concat,
  defer,
  EMPTY,
  finalize,
  ignoreElements,
  merge,
  of,
  takeWhile,
  tap,
  type Observable,
  type Subscription,
} from 'rxjs';
import type { Query, Update } from '../backend.js';
import { forClient } from '../failure.js';
import type { Listing } from '../listing.js';
import type { Book } from '../pricing/book.js';
import type { Pricer } from '../pricing/pricer.js';
import type { BarStream } from './bar-stream.js';
import type { Broker } from './broker.js';
import { pack, unpack } from './codec.js';
import { ownerSubject } from './names.js';
import { DEMAND_TTL_MS, type OwnerRequest, type OwnerUpdate } from './requests.js';

interface Surroundings {
  readonly broker: Broker;
  readonly stream: BarStream;
  readonly pricer: Pricer;
  readonly log: Logger;
}

/** Builds the book from the stream, and keeps it current. After an outage it goes on from where it was. */
function followBars(book: Book, { broker, stream }: Surroundings): Observable<unknown> {
  const { symbol } = book.listing;
  let position: number | undefined;

  const rebuild = defer(() => stream.load(symbol)).pipe(
    tap((loaded) => book.reset(loaded.bars, (position = loaded.position))),
  );
  const extend = defer(() => stream.read(symbol, position ?? 0)).pipe(
    takeWhile(({ previous, bars, position: next }) => {
      const follows = previous === position && bars !== undefined;
      position = follows ? next : undefined;
      if (follows) book.observe(bars, next);
      return follows;
    }),
  );
  return broker.whileUp(() => concat(position === undefined ? rebuild : EMPTY, extend));
}

/** Serves the gateways' demands on a book, each to an inbox of its own. */
function answerRequests(
  book: Book,
  tenure: number,
  { broker, pricer, log }: Surroundings,
): Observable<unknown> {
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

  function open(inbox: string, query: Query): void {
    const subscription = pricer
      .watch(book, query)
      .pipe(catchError((error: unknown) => of(forClient(error, log))))
      .subscribe((update) => send(inbox, update));
    demands.set(inbox, { subscription, expiry: setTimeout(() => close(inbox), DEMAND_TTL_MS) });
  }

  function close(inbox: string): void {
    demands.get(inbox)?.subscription.unsubscribe();
    clearTimeout(demands.get(inbox)?.expiry);
    demands.delete(inbox);
  }

  function handle(message: Msg): void {
    const request = unpack(message.data) as OwnerRequest;
    if (request.type === 'settle') {
      void book
        .settled(request.position)
        .then((priced) => connection.isClosed() || message.respond(pack(priced)));
      return;
    }
    if (request.type === 'renew') demands.get(request.inbox)?.expiry.refresh();
    else close(request.inbox);
    if (request.type === 'open') open(request.inbox, request.query);
    message.respond(pack(demands.has(request.inbox)));
  }

  // An outage may swallow answers, so it ends every demand. The gateways then open theirs again.
  return broker.whileUp(() =>
    broker.messages(ownerSubject(book.listing.symbol, tenure)).pipe(
      tap(handle),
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
    return merge(followBars(book, surroundings), answerRequests(book, tenure, surroundings)).pipe(
      ignoreElements(),
      finalize(() => pricer.release(book)),
    );
  });
}
