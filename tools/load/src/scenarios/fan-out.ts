import {
  closeAfter,
  endOf,
  LocalBroker,
  openSocket,
  SESSION_BARS,
  SMALL_MODEL,
  startServer,
  strikesAround,
  syntheticBars,
  until,
  withScope,
} from '@bellwether/testing';
import { percentile, quarters } from '../figures.js';

/** Enough of a frame to hold its envelope and its time. Parsing whole chains would time this tool, not the server. */
const HEAD_BYTES = 120;
/** Those who never read ask for the same chain many times over, which soon fills the kernel's buffers. */
const DEAF_SUBSCRIPTIONS = 20;

export interface FanOutFigures {
  readonly clients: number;
  readonly deafClients: number;
  readonly chainBytes: number;
  /** Chains that a reading client did not get, in order. */
  readonly missed: number;
  /** From a chain's first delivery to its last, over the bars. */
  readonly spreadMs: { readonly median: number; readonly p99: number };
  /** Chains that the deaf clients were spared. */
  readonly skipped: number;
  readonly residentMegabytesByQuarter: readonly number[];
}

/** Sends each bar's chain to many clients, beside some that subscribe and never read. With `brokers` 1, from a gateway. */
export function fanOut({
  clients = 1000,
  deafClients = 0,
  bars: count = 200,
  contracts = 20,
  brokers = 0,
} = {}): Promise<FanOutFigures> {
  return withScope(async (scope) => {
    const bars = syntheticBars('XYZ', 2 * SESSION_BARS + count);
    const live = bars.slice(-count);
    // A heartbeat would drop the deaf, and they are meant to stay.
    const args = ['--feed', 'push', '--heartbeat-ms', '3600000', ...SMALL_MODEL];
    if (brokers > 0) args.push('--nats', (await new LocalBroker(scope).start()).url);
    const feed = await startServer(scope, brokers > 0 ? [...args, '--role', 'feed,pricer'] : args);
    await feed.post('XYZ', bars.slice(0, -count));
    const server = brokers > 0 ? await startServer(scope, [...args, '--role', 'gateway']) : feed;
    const expiries = [closeAfter(bars[bars.length - 1], 2)];
    const request = {
      type: 'subscribe',
      symbol: 'XYZ',
      expiries,
      strikes: strikesAround(live[0], contracts / 2),
    };

    let awaited = endOf(bars[bars.length - count - 1]);
    let chainBytes = 0;
    let arrivals: number[] = [];
    let missed = 0;
    for (let client = 0; client < clients; client++) {
      const socket = await openSocket(scope, server.url, { skipUTF8Validation: true });
      // Neither the acknowledgement nor a repeat, as `stale`, counts.
      let last = '"subscribed"';
      socket.on('message', (data: Buffer) => {
        const head = data.toString('latin1', 0, HEAD_BYTES);
        if (head.includes(last)) return;
        if (head.includes(awaited)) arrivals.push(performance.now());
        else missed++;
        last = awaited;
        chainBytes = data.length;
      });
      socket.send(JSON.stringify({ ...request, id: `client-${client}` }));
    }
    for (let client = 0; client < deafClients; client++) {
      const socket = await openSocket(scope, server.url);
      socket.pause();
      for (let id = 0; id < DEAF_SUBSCRIPTIONS; id++)
        socket.send(JSON.stringify({ ...request, id: String(id) }));
    }
    await until('the first chains', () => arrivals.length >= clients);

    const spreads: number[] = [];
    const resident: number[] = [];
    for (const bar of live) {
      [awaited, arrivals] = [endOf(bar), []];
      await feed.post('XYZ', [bar]);
      await until(`every client's chain at ${awaited}`, () => arrivals.length >= clients);
      spreads.push(arrivals[clients - 1] - arrivals[0]);
      resident.push(await server.residentMegabytes());
    }
    return {
      clients,
      deafClients,
      chainBytes,
      missed,
      spreadMs: { median: percentile(spreads, 0.5), p99: percentile(spreads, 0.99) },
      skipped: (await server.metrics()).bellwether_skipped_total,
      residentMegabytesByQuarter: quarters(resident),
    };
  });
}
