import { jetstreamManager } from '@nats-io/jetstream';
import { delay, filter, mergeMap, retry, switchMap, take, timer, type Observable } from 'rxjs';
import type { Broker } from './broker.js';
import { POLL_MS, readHead, type Leader } from './leader.js';

const SUSPICION_MS = 1500;
const RETRY_MS = 500;

/** Emits once a stream's leader answers through another broker than ours. */
function foundElsewhere(broker: Broker, stream: string): Observable<unknown> {
  return broker.elsewhere().pipe(
    switchMap((connection) => jetstreamManager(connection, { checkAPI: false })),
    switchMap((manager) => timer(0, POLL_MS).pipe(mergeMap(() => readHead(manager, stream)))),
    retry({ delay: RETRY_MS }),
    filter(Boolean),
    take(1),
  );
}

/**
 * A broker that is cut off from the others still answers pings, so the client would stay with it. Silence alone is no
 * reason to leave: during an election every broker is silent, and the next one may be the one that failed.
 */
export function leaveIfCutOff(broker: Broker, leader: Leader): Observable<unknown> {
  return leader.heads.pipe(
    switchMap(() =>
      timer(SUSPICION_MS).pipe(
        switchMap(() => foundElsewhere(broker, leader.stream)),
        // Ours gets its turn to find the same leader, and all that it has sent is read.
        delay(1.5 * POLL_MS),
        switchMap(() => broker.connection.flush()),
        switchMap(() => broker.leave()),
      ),
    ),
  );
}
