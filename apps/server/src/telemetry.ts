import { destination, pino, stdTimeFunctions, type LevelWithSilent, type Logger } from 'pino';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

export class Metrics {
  readonly registry = new Registry();

  readonly barToQuote = new Histogram({
    ...this.#named('bar_to_quote_seconds', 'From a stored bar to the answers that it caused.'),
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60],
  });
  readonly feedLag = new Gauge({
    ...this.#named('feed_lag_seconds', "From the end of a symbol's newest live bar to its arrival."),
    labelNames: ['symbol'],
  });
  readonly newestBar = new Gauge({
    ...this.#named('newest_bar_timestamp_seconds', "The end of a symbol's newest bar."),
    labelNames: ['symbol'],
  });
  readonly feedStale = new Gauge({
    ...this.#named('feed_stale', "1 while a bar is overdue by the symbol's calendar."),
    labelNames: ['symbol'],
  });
  readonly statuses = new Gauge({
    ...this.#named('symbols', 'Symbols by the status of their chains.'),
    labelNames: ['status'],
  });
  readonly outage = new Gauge(this.#named('store_failing', '1 while the store or the broker fails.'));
  readonly bars = new Counter(this.#named('bars_total', 'Bars taken, new or corrected.'));
  readonly queueDepth = new Gauge(this.#named('queue_depth', 'Batches of inputs that are not priced yet.'));
  readonly symbols = new Gauge(this.#named('priced_symbols', 'Symbols that this process prices.'));
  readonly faults = new Counter(this.#named('pricing_faults_total', 'Failures of a model or of its worker.'));
  readonly unrecorded = new Counter(
    this.#named('unrecorded_total', 'Chains that the record could not take.'),
  );
  readonly streamCopies = new Gauge({
    ...this.#named(
      'stream_copies',
      "The brokers that hold one of a cluster's streams, answer and are up to date.",
    ),
    labelNames: ['stream'],
  });
  readonly clients = new Gauge(this.#named('clients', 'Open WebSocket connections.'));
  readonly subscriptions = new Gauge(this.#named('subscriptions', 'Open subscriptions.'));
  readonly skipped = new Counter(this.#named('skipped_total', 'Messages that a slow reader was spared.'));
  readonly evicted = new Counter(this.#named('evicted_total', 'Connections closed as dead or too slow.'));
  readonly refusals = new Counter({
    ...this.#named('errors_total', 'Errors sent to clients.'),
    labelNames: ['code'],
  });

  constructor() {
    // The event loop's lag is reported with its sampling interval included, so keep that short.
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 2 });
  }

  #named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `bellwether_${name}`, help, registers: [this.registry] };
  }
}

export interface Telemetry {
  readonly log: Logger;
  readonly metrics: Metrics;
}

/** Logs go to stderr, one JSON object a line. */
export function createTelemetry(level: LevelWithSilent): Telemetry {
  const log = pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    // A full disk or a closed pipe under the log must not stop the quotes.
    destination({ fd: 2, sync: true, maxLength: 2 ** 20 }).on('error', () => undefined),
  );
  return { log, metrics: new Metrics() };
}
