import { concatWith, fromEvent, lastValueFrom, NEVER, of, takeUntil, tap } from 'rxjs';
import { EventIntake } from './intake/event-intake.js';
import { Access } from './gateway/access.js';
import { BodyReader } from './gateway/body.js';
import { dashboardRoutes } from './gateway/dashboard.js';
import { eventRoutes } from './gateway/event-routes.js';
import { Hub } from './gateway/hub.js';
import { Listener } from './gateway/listener.js';
import { positionRoute } from './gateway/position-route.js';
import { priceRoutes } from './gateway/price-routes.js';
import { recordRoutes } from './gateway/record-routes.js';
import { barRoutes, healthRoutes, marketRoutes } from './gateway/routes.js';
import { Stream } from './gateway/stream.js';
import { Intake } from './intake/intake.js';
import { MarketIntake } from './intake/market-intake.js';
import { runFeed } from './intake/run-feed.js';
import { takesPosts } from './listing.js';
import { openBackend } from './open-backend.js';
import type { ServerOptions } from './options.js';
import { measureSymbols } from './symbol-gauges.js';
import { createTelemetry } from './telemetry.js';

/** Sockets for plain HTTP, beyond the stream's connections. */
const HTTP_SOCKETS = 2000;

export interface Lifetime {
  /** Called once the history is in and the server takes requests. */
  readonly onReady: (url: string) => void;
  /** Stops the server, at whatever stage it is. */
  readonly signal: AbortSignal;
}

/** Runs a server until it is told to stop, and then stops it cleanly. Rejects if it cannot start, or its feed fails. */
export async function runServer(options: ServerOptions, { onReady, signal }: Lifetime): Promise<void> {
  const { roles, source, now = Date.now } = options;
  const access = new Access(options, takesPosts(source));
  const telemetry = createTelemetry(options.logLevel);
  const { log, metrics } = telemetry;

  const backend = await openBackend(options, telemetry);
  const intake = new Intake(backend, { source, maxSymbols: options.maxSymbols, now }, telemetry);
  const events = new EventIntake(backend, source, telemetry);
  const bodies = new BodyReader();
  const hub = roles.includes('gateway') ? new Hub(backend, now) : undefined;
  const stream = hub && new Stream(hub, access, options, telemetry);

  let ready = false;
  const routes = [
    ...healthRoutes(
      metrics,
      () => measureSymbols(backend, metrics, now()),
      () => (ready ? backend.outage : 'The server is still loading its history.'),
    ),
    ...(hub || roles.includes('feed')
      ? [
          ...barRoutes(intake, backend, bodies),
          ...eventRoutes(events, bodies),
          ...marketRoutes(new MarketIntake(backend, now), bodies),
        ]
      : []),
    ...(hub && stream
      ? [
          ...priceRoutes(hub, stream, bodies),
          ...recordRoutes(backend),
          positionRoute(bodies),
          ...dashboardRoutes(),
        ]
      : []),
  ];
  const listener = new Listener(routes, stream, access, telemetry);

  try {
    const url = await listener.listen(options.host, options.port, options.maxConnections + HTTP_SOCKETS);
    const batches =
      source && roles.includes('feed')
        ? runFeed({ ...source, record: options.record }, { backend, intake, events, now, ...telemetry })
        : of(0);
    const running = batches.pipe(
      tap({
        next() {
          if (!ready) onReady(url);
          ready = true;
        },
        complete: () =>
          source?.feed === 'replay' && log.info('the replay has ended; its last quotes stay up'),
      }),
      concatWith(NEVER),
      takeUntil(signal.aborted ? of(0) : fromEvent(signal, 'abort')),
    );
    await lastValueFrom(running, { defaultValue: undefined });
  } finally {
    await listener.close();
    await backend.close();
  }
  log.info('stopped');
}
