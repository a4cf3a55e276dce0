import {
  BehaviorSubject,
  Observable,
  Subject,
  map,
  retry,
  throwError,
  timer,
  type Subscriber,
  type Subscription,
} from 'rxjs';
import { ERRORS, ProtocolError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { ServerMessage, SymbolInfo } from '../wire/answers.js';
import type { Chain, ContractHistory } from '../wire/chain.js';
import type { ModelView } from '../wire/model-view.js';
import type { HistoryRequest, ModelRequest, QuotesRequest, Subscribe } from '../wire/requests.js';
import { link, type LinkEvent, type LinkOptions, type Send } from './link.js';

export interface ClientOptions {
  /** The server, such as `http://127.0.0.1:8080`. A `ws:` address, with or without `/v1/stream`, also works. */
  readonly url: string;
  readonly token?: string;
  /** Needed on Node 20, which has no WebSocket of its own: pass the `ws` package's. */
  readonly WebSocket?: LinkOptions['WebSocket'];
  /** How often to ping. A link that is silent from one ping to the next is dropped and opened again. Default: 5,000. */
  readonly heartbeatMs?: number;
}

/** `disconnected` is retried for ever. `closed` is final: after `close()`, or a refusal such as a bad token. */
export interface ConnectionState {
  readonly status: 'connecting' | 'connected' | 'disconnected' | 'closed';
  readonly error?: ProtocolError;
}

/**
 * One connection, shared by any number of subscriptions. Each is an Observable that gives the current value at once
 * and a new one after each bar, outlives reconnections, and fails with a `ProtocolError` if the server refuses it.
 */
export interface Client {
  /** The current state, then each change. */
  readonly state: Observable<ConnectionState>;
  /** Faults that subscriptions outlive, such as a model that is being rebuilt. */
  readonly faults: Observable<ProtocolError>;
  /** When the link drops, a live chain comes once more, marked `stale`. */
  quotes(request: QuotesRequest): Observable<Chain>;
  model(request: ModelRequest): Observable<ModelView>;
  history(request: HistoryRequest): Observable<ContractHistory>;
  symbols(): Observable<SymbolInfo[]>;
  /** Completes every subscription and drops the connection. */
  close(): void;
}

type Topic = NonNullable<Subscribe['topic']>;
type Payload<T extends Topic> = Omit<Extract<ServerMessage, { type: T }>, 'type' | 'id'>;

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;

/** Doubles with each failure. The jitter keeps a restarted server's clients from all returning at once. */
function retryDelayMs(failures: number): number {
  return Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
}

function streamUrl(address: string): string {
  if (!/^(http|ws)s?:\/\//i.test(address) || !URL.canParse(address)) {
    throw new ProtocolError(
      'bad_request',
      "Give the server's address in full, such as http://127.0.0.1:8080.",
    );
  }
  const { protocol, host, pathname } = new URL(address);
  return `${protocol.replace('http', 'ws')}//${host}${pathname.replace(/(\/v1\/stream)?\/?$/, '')}/v1/stream`;
}

class StreamClient implements Client {
  readonly #state = new BehaviorSubject<ConnectionState>({ status: 'connecting' });
  readonly #faults = new Subject<ProtocolError>();
  readonly #wanted = new Map<string, { message: Subscribe; subscriber: Subscriber<unknown> }>();
  readonly #connection: Subscription;
  #send: Send | undefined;
  #lastId = 0;

  readonly state = new Observable<ConnectionState>((subscriber) => {
    // A completed BehaviorSubject would not tell a latecomer how it ended.
    if (this.#state.value.status === 'closed') subscriber.next(this.#state.value);
    return this.#state.subscribe(subscriber);
  });
  readonly faults = this.#faults.asObservable();

  constructor(options: LinkOptions) {
    const reconnect = (error: unknown, failures: number): Observable<unknown> => {
      this.#send = undefined;
      if (!(error instanceof ProtocolError && ERRORS[error.code].transient)) return throwError(() => error);
      this.#state.next({ status: 'disconnected', error });
      return timer(retryDelayMs(failures));
    };
    this.#connection = link(options)
      .pipe(retry({ delay: reconnect, resetOnSuccess: true }))
      .subscribe({
        next: (event) => this.#receive(event),
        error: (error: unknown) =>
          this.#end(error instanceof ProtocolError ? error : new ProtocolError('bad_request', String(error))),
      });
  }

  quotes(request: QuotesRequest): Observable<Chain> {
    return new Observable((subscriber) => {
      let newest: Chain | undefined;
      const emit = (chain: Chain): void => subscriber.next((newest = chain));
      subscriber.add(
        this.#state.subscribe(({ status }) => {
          if (status === 'disconnected' && newest?.status === 'live') emit({ ...newest, status: 'stale' });
        }),
      );
      return this.#subscribe('quotes', request).subscribe({
        next: emit,
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
  }

  model(request: ModelRequest): Observable<ModelView> {
    return this.#subscribe('model', request);
  }

  history(request: HistoryRequest): Observable<ContractHistory> {
    return this.#subscribe('history', request);
  }

  symbols(): Observable<SymbolInfo[]> {
    return this.#subscribe('symbols', {}).pipe(map(({ symbols }) => symbols));
  }

  close(): void {
    this.#connection.unsubscribe();
    this.#end();
  }

  #subscribe<T extends Topic>(topic: T, request: object): Observable<Payload<T>> {
    return new Observable((subscriber) => {
      const { status, error } = this.#state.value;
      if (error && status === 'closed') throw error;
      if (status === 'closed') subscriber.complete();

      const id = String(++this.#lastId);
      const message = { ...request, type: 'subscribe', id, topic } as Subscribe;
      // The server would close the whole connection, and again at every return.
      if (new Blob([JSON.stringify(message)]).size > LIMITS.frameBytes) {
        throw new ProtocolError('limit_exceeded', 'The request is too large. Ask for it in parts.');
      }
      this.#wanted.set(id, { message, subscriber });
      this.#send?.(message);
      return () => {
        if (this.#wanted.delete(id)) this.#send?.({ type: 'unsubscribe', id });
      };
    });
  }

  #receive(event: LinkEvent): void {
    if (event.type === 'open') {
      this.#send = event.send;
      for (const { message } of this.#wanted.values()) event.send(message);
      this.#state.next({ status: 'connected' });
    } else if (event.type === 'error') {
      const error = new ProtocolError(event.code, event.message);
      if (ERRORS[event.code].transient) this.#faults.next(error);
      else this.#wanted.get(event.id ?? '')?.subscriber.error(error);
    } else if (event.type !== 'pong') {
      const { type, id, ...payload } = event;
      const wanted = this.#wanted.get(id);
      if (wanted?.message.topic === type) wanted.subscriber.next(payload);
    }
  }

  #end(error?: ProtocolError): void {
    if (this.#state.value.status === 'closed') return;
    this.#send = undefined;
    this.#state.next({ status: 'closed', ...(error && { error }) });
    for (const { subscriber } of this.#wanted.values()) {
      if (error) subscriber.error(error);
      else subscriber.complete();
    }
    this.#state.complete();
    this.#faults.complete();
  }
}

/** Connects to a Bellwether server, and stays connected until `close()`. */
export function connect({ url, token, heartbeatMs = 5000, ...options }: ClientOptions): Client {
  const WebSocket = options.WebSocket ?? (globalThis as Pick<ClientOptions, 'WebSocket'>).WebSocket;
  if (!WebSocket) {
    throw new TypeError(
      "This runtime has no WebSocket. Import it from 'ws', and call connect({ url, WebSocket }).",
    );
  }
  return new StreamClient({ url: streamUrl(url), token, WebSocket, heartbeatMs });
}
