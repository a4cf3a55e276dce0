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
import type { PositionQuery } from '../wire/position-query.js';
import { scoreSchema, type Score, type ScoreRequest } from '../wire/record.js';
import type { HistoryRequest, ModelRequest, QuotesRequest, Subscribe } from '../wire/requests.js';
import { positionListSchema, type PositionList, type Risk, type RiskRequest } from '../wire/risk.js';
import type { Scan, ScanRequest } from '../wire/scan.js';
import { ask } from './http.js';
import { link, type LinkEvent, type LinkOptions, type Send } from './link.js';
import type { Client, ClientOptions, ConnectionState } from './types.js';

type Topic = NonNullable<Subscribe['topic']>;
type Payload<T extends Topic> = Omit<Extract<ServerMessage, { type: T }>, 'type' | 'id'>;

interface OpenSubscription {
  message: Subscribe;
  readonly subscriber: Subscriber<unknown>;
  readonly stale?: (newest: never) => unknown;
  newest?: unknown;
}

function repeatAsStale(open: OpenSubscription | undefined): void {
  const repeat = open?.newest && open.stale?.(open.newest as never);
  if (open && repeat) open.subscriber.next((open.newest = repeat));
}

const NO_LINK: Scan = {
  candidates: [],
  diagnostics: [
    { code: 'not-scanned', level: 'warning', message: 'Nothing is scanned until the server is heard again.' },
  ],
};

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

/** A book with no date is as it stood when first answered, after a reconnection too. Older servers take no date. */
function dated(message: Subscribe, { portfolio, underlyings }: Risk): Subscribe {
  if (message.topic !== 'risk' || !portfolio || (message.heldAt ?? message.since) !== undefined)
    return message;
  const newest = Math.max(...underlyings.map(({ spotTime }) => Date.parse(spotTime)));
  return { ...message, heldAt: new Date(newest).toISOString() };
}

class StreamClient implements Client {
  readonly #state = new BehaviorSubject<ConnectionState>({ status: 'connecting' });
  readonly #faults = new Subject<ProtocolError>();
  readonly #wanted = new Map<string, OpenSubscription>();
  readonly #connection: Subscription;
  #send: Send | undefined;
  #lastId = 0;

  readonly state = new Observable<ConnectionState>((subscriber) => {
    // A completed BehaviorSubject would not tell a latecomer how it ended.
    if (this.#state.value.status === 'closed') subscriber.next(this.#state.value);
    return this.#state.subscribe(subscriber);
  });
  readonly faults = this.#faults.asObservable();

  constructor(private readonly options: LinkOptions) {
    const reconnect = (error: unknown, failures: number): Observable<unknown> => {
      this.#send = undefined;
      if (!(error instanceof ProtocolError && ERRORS[error.code].transient)) return throwError(() => error);
      this.#state.next({ status: 'disconnected', error });
      for (const open of [...this.#wanted.values()]) repeatAsStale(open);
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
    return this.#subscribe('quotes', request, (chain) =>
      chain.status === 'live' ? { ...chain, status: 'stale' as const } : undefined,
    );
  }

  risk(request: RiskRequest): Observable<Risk> {
    return this.#subscribe('risk', request, (risk) =>
      risk.underlyings.some(({ status }) => status === 'live')
        ? { ...risk, underlyings: risk.underlyings.map((each) => ({ ...each, status: 'stale' })) }
        : undefined,
    );
  }

  scan(request: ScanRequest = {}): Observable<Scan> {
    return this.#subscribe('scan', request, ({ candidates }) =>
      candidates.length > 0 ? NO_LINK : undefined,
    );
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

  readPositions(file: string | Blob, query: PositionQuery = {}): Promise<PositionList> {
    return ask(this.options, { route: 'positions', query, body: file }, positionListSchema);
  }

  score(query: ScoreRequest = {}): Promise<Score> {
    return ask(this.options, { route: 'score', query }, scoreSchema);
  }

  close(): void {
    this.#connection.unsubscribe();
    this.#end();
  }

  /** @param stale The newest value as it is repeated once no newer can be had, if it must be. */
  #subscribe<T extends Topic>(
    topic: T,
    request: object,
    stale?: (newest: Payload<T>) => Payload<T> | undefined,
  ): Observable<Payload<T>> {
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
      this.#wanted.set(id, { message, subscriber, stale });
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
      const error = new ProtocolError(event.code, event.message, event.remedies);
      if (ERRORS[event.code].transient) this.#faults.next(error);
      else this.#wanted.get(event.id ?? '')?.subscriber.error(error);
    } else if (event.type === 'unreadable') {
      repeatAsStale(this.#wanted.get(event.id ?? ''));
      this.#faults.next(event.error);
    } else if (event.type !== 'pong') {
      const { type, id, ...payload } = event;
      const wanted = this.#wanted.get(id);
      if (wanted?.message.topic !== type) return;
      if (event.type === 'risk') wanted.message = dated(wanted.message, event);
      wanted.subscriber.next((wanted.newest = payload));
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
