import { readFileSync } from 'node:fs';
import { InputError } from '@bellwether/engine';
import { ProtocolError } from '@bellwether/protocol';
import {
  connect,
  credsAuthenticator,
  type ConnectionOptions,
  type Msg,
  type NatsConnection,
  type Payload,
} from '@nats-io/transport-node';
import type { Logger } from 'pino';
import {
  BehaviorSubject,
  defer,
  EMPTY,
  Observable,
  repeat,
  retry,
  switchMap,
  timer,
  type ObservableInput,
} from 'rxjs';
import { messageOf } from '../failure.js';

export interface BrokerOptions {
  /** `nats://` or `tls://`, with `user:password@` or `token@` where the broker wants one. */
  readonly urls: readonly string[];
  /** Paths: a `.creds` file, the authority that signed the broker's certificate, and our own certificate and key. */
  readonly creds?: string;
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  /** The least number of brokers that are to hold each stream. */
  readonly replicas?: number;
}

const RETRY_MS = 500;
/** A broker that leaves this many pings unanswered is gone. They are counted, so that our own stall is not its fault. */
const MOST_PINGS = 5;
const PING_MS = 500;
/** A hung broker takes a connection and says nothing. */
const GREETING_MS = 3000;

export const brokerDown = (): ProtocolError =>
  new ProtocolError(
    'unavailable',
    'The broker cannot be reached. Quotes resume, and bars are taken, when it is back.',
  );

function parseUrl(text: string): URL {
  const full = text.includes('://') ? text : `nats://${text}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  // The text is not repeated, since it may hold a password.
  if (!url?.hostname || !['nats:', 'tls:'].includes(url.protocol)) {
    throw new InputError(
      '--nats: give an address such as nats://127.0.0.1:4222 or tls://user:password@host:4222.',
    );
  }
  return url;
}

function read(flag: string, path: string | undefined): string | undefined {
  try {
    return path && readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`${flag}: ${messageOf(error)}`);
  }
}

function connectionOptions(options: BrokerOptions): ConnectionOptions {
  const urls = options.urls.map(parseUrl);
  const [user, pass] = [urls[0].username, urls[0].password].map(decodeURIComponent);
  const [creds, ca, cert, key] = (['creds', 'ca', 'cert', 'key'] as const).map((name) =>
    read(`--nats-${name}`, options[name]),
  );
  const secure = urls.some(({ protocol }) => protocol === 'tls:') || ca !== undefined || cert !== undefined;
  return {
    name: 'bellwether',
    servers: urls.map(({ host }) => host),
    ...(user && (pass ? { user, pass } : { token: user })),
    ...(creds && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(secure && { tls: { ca, cert, key } }),
    timeout: GREETING_MS,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    ignoreAuthErrorAbort: true,
    noAsyncTraces: true,
    pingInterval: PING_MS,
    maxPingOut: MOST_PINGS,
  };
}

/** The connection to NATS, which reconnects for ever, and whether it is up. */
export class Broker {
  readonly up = new BehaviorSubject(true);

  private constructor(
    readonly connection: NatsConnection,
    private readonly settings: ConnectionOptions,
    private readonly log: Logger,
  ) {
    void this.#followStatus();
  }

  static async connect(options: BrokerOptions, log: Logger): Promise<Broker> {
    const settings = connectionOptions(options);
    const connection = await connect(settings).catch((error: unknown) => {
      throw new InputError(
        `The broker at ${String(settings.servers)} cannot be joined (${messageOf(error)}). ` +
          'Check that nats-server runs there, and the credentials and certificates.',
      );
    });
    if (connection.info?.jetstream) return new Broker(connection, settings, log);
    await connection.close();
    throw new InputError(
      'The broker has no JetStream. Start it with: nats-server --jetstream --store_dir DIR',
    );
  }

  get isClustered(): boolean {
    return this.connection.info?.cluster !== undefined;
  }

  /** A second connection, to another broker than ours, for as long as it is subscribed to. Empty if none is known. */
  elsewhere(): Observable<NatsConnection> {
    return new Observable((subscriber) => {
      const { info } = this.connection;
      const known = new Set([this.settings.servers ?? [], info?.connect_urls ?? []].flat());
      const servers = [...known].filter((server) => server !== this.connection.getServer());
      if (!this.isClustered || servers.length === 0) {
        subscriber.complete();
        return;
      }
      connect({ ...this.settings, servers, reconnect: false }).then(
        (other) => {
          subscriber.add(() => void other.close());
          void other.closed().then(() => subscriber.error(brokerDown()));
          if (other.info?.server_id === info?.server_id)
            subscriber.error(new Error('it is ours by another name'));
          else subscriber.next(other);
        },
        (error: unknown) => subscriber.error(error),
      );
    });
  }

  /** Moves to the next broker. */
  async leave(): Promise<void> {
    this.log.warn({ broker: this.connection.getServer() }, 'the broker is cut off from the others');
    await this.connection.reconnect();
  }

  /** Emits when it is time to try a failed call again. A failure that lasts is logged ever more rarely. */
  readonly afterFailure = (error: unknown, failures: number): Observable<unknown> => {
    if (Number.isInteger(Math.log2(failures)))
      this.log.warn(`a call to the broker failed: ${messageOf(error)}`);
    return timer(RETRY_MS);
  };

  /** Keeps some work going while the broker is up, and starts it afresh after each outage, failure or end. */
  whileUp<T>(work: () => ObservableInput<T>): Observable<T> {
    const kept = defer(work).pipe(repeat(), retry({ delay: this.afterFailure, resetOnSuccess: true }));
    return this.up.pipe(switchMap((up) => (up ? kept : EMPTY)));
  }

  /** Runs one operation for a client, to whom any failure of the broker is `unavailable`. */
  async attempt<T>(operation: () => Promise<T>): Promise<T> {
    if (!this.up.value) throw brokerDown();
    try {
      return await operation();
    } catch (error) {
      if (error instanceof ProtocolError || error instanceof InputError) throw error;
      this.log.warn(`a call to the broker failed: ${messageOf(error)}`);
      throw new ProtocolError('unavailable', `The broker failed (${messageOf(error)}). Try again.`);
    }
  }

  /** Whoever listens just now hears it. */
  publish(subject: string, payload: Payload): void {
    if (!this.connection.isClosed()) this.connection.publish(subject, payload);
  }

  messages(subject: string): Observable<Msg> {
    return new Observable((subscriber) => {
      const subscription = this.connection.subscribe(subject, {
        callback: (error, message) => (error ? subscriber.error(error) : subscriber.next(message)),
      });
      return () => subscription.unsubscribe();
    });
  }

  async #followStatus(): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type === 'disconnect' && this.up.value) {
        this.log.warn('the broker is unreachable');
        this.up.next(false);
      } else if (type === 'reconnect') {
        this.log.info({ broker: this.connection.getServer() }, 'a broker is reached again');
        this.up.next(true);
      }
    }
  }
}
