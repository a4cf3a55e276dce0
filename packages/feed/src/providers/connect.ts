import { tradingPeriods } from '@bellwether/market';
import { defer, interval, Observable, switchMap, timer } from 'rxjs';
import type { WebSocket } from 'ws';
import { fatal, notify, type Context } from './context.js';
import type { StreamEvent } from './provider.js';
import { agentFor } from './proxy.js';
import { Interruption, refusal } from './retry-interruptions.js';

export type Delivery = Extract<StreamEvent, { type: 'subscribed' | 'part' }>;

const LARGEST_FRAME_BYTES = 16 * 2 ** 20;

/** An unreadable message is reported and skipped; it does not take the rest of its frame with it. */
function readFrame({ provider, now }: Context, text: string): StreamEvent[] {
  const attempt = (read: () => StreamEvent[]): StreamEvent[] => {
    try {
      return read();
    } catch {
      return [{ type: 'notice', message: `skipped an unreadable message in: ${text}` }];
    }
  };
  return attempt(() =>
    [JSON.parse(text) as unknown]
      .flat()
      .flatMap((message) => attempt(() => provider.readMessage(message, now()))),
  );
}

/** Calls `fail` when a socket stops answering pings, or answers them but carries no bars in market hours. */
function watch(
  socket: WebSocket,
  context: Context,
  lastBarAt: () => number,
  fail: (reason: string) => void,
): () => void {
  const { calendar, now, timing } = context;
  let unansweredPings = 0;
  socket.on('pong', () => (unansweredPings = 0));
  socket.on('message', () => (unansweredPings = 0));
  const pings = interval(timing.pingMs).subscribe(() => {
    const time = now();
    const period = tradingPeriods(calendar.nextSession(time)).find(({ end }) => end > time);
    if (period && time - Math.max(lastBarAt(), period.start) > timing.quietMs)
      fail('no data in market hours');
    else if (unansweredPings++ * timing.pingMs >= timing.timeoutMs) fail('no answer to pings');
    else if (socket.readyState === socket.OPEN) socket.ping();
  });
  return () => pings.unsubscribe();
}

function converse(context: Context, open: () => WebSocket): Observable<Delivery> {
  const { provider, now, timing } = context;
  const url = provider.streamUrl;
  const waitsMs = { 'at once': 0, soon: undefined, 'much later': timing.limitedMs };
  return new Observable<Delivery>((subscriber) => {
    const socket = open();
    let lastBarAt = now();
    const fail = (reason: string, waitMs?: number): void =>
      subscriber.error(new Interruption(reason, waitMs));
    const deadline = timer(timing.timeoutMs).subscribe(() => fail('the subscription was not confirmed'));

    const handle = (event: StreamEvent): void => {
      if (subscriber.closed) return;
      if (event.type === 'part' || event.type === 'forming') lastBarAt = now();
      const isSubscribed = deadline.closed;

      if (event.type === 'send') socket.send(JSON.stringify(event.message));
      else if (event.type === 'part') subscriber.next(event);
      else if (event.type === 'tick') context.onTick(event.tick);
      else if (event.type === 'notice') notify(context, event.message);
      else if (event.type === 'reconnect') fail(event.message, waitsMs[event.when]);
      else if (event.type === 'refused' && isSubscribed)
        notify(context, `going on without ticks: ${event.message}`);
      else if (event.type === 'refused' || event.type === 'fatal')
        subscriber.error(fatal(context, event.message));
      else if (event.type === 'subscribed' && !isSubscribed) {
        deadline.unsubscribe();
        subscriber.next(event);
        provider.onSubscribed?.forEach(handle);
      }
    };

    socket.on('open', () => provider.onOpen.forEach(handle));
    socket.on('message', (data: Buffer) => readFrame(context, data.toString()).forEach(handle));
    socket.on('unexpected-response', (_request, { statusCode = 0, headers }) =>
      subscriber.error(refusal(context, { url, status: statusCode, headers }, provider.advice)),
    );
    socket.on('error', (error) => fail(`${url.host}: ${error.message || 'cannot connect'}`));
    socket.on('close', (code) => fail(`closed with code ${code}`));

    subscriber.add(deadline);
    subscriber.add(watch(socket, context, () => lastBarAt, fail));
    return () => socket.terminate();
  });
}

/**
 * One socket's life: `subscribed` once, and parts as they come. It never completes. It fails with an
 * `Interruption` if another socket may do better, and with an `InputError` if not.
 */
export function connect(context: Context): Observable<Delivery> {
  const url = context.provider.streamUrl;
  // Loaded late, because every command and worker imports this package, and few of them open a socket.
  return defer(() => Promise.all([import('ws'), agentFor(url)])).pipe(
    switchMap(([ws, agent]) =>
      converse(context, () => new ws.WebSocket(url, { maxPayload: LARGEST_FRAME_BYTES, agent })),
    ),
  );
}
