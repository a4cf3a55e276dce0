import type { Observable } from 'rxjs';
import type { ProtocolError } from '../errors.js';
import type { SymbolInfo } from '../wire/answers.js';
import type { Chain, ContractHistory } from '../wire/chain.js';
import type { ModelView } from '../wire/model-view.js';
import type { PositionQuery } from '../wire/position-query.js';
import type { Score, ScoreRequest } from '../wire/record.js';
import type { HistoryRequest, ModelRequest, QuotesRequest } from '../wire/requests.js';
import type { PositionList, Risk, RiskRequest } from '../wire/risk.js';
import type { Scan, ScanRequest } from '../wire/scan.js';
import type { LinkOptions } from './link.js';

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
  /** Faults that subscriptions outlive, such as a model that is being rebuilt, or a message that cannot be read. */
  readonly faults: Observable<ProtocolError>;
  /** When the link drops, a live chain comes once more, marked `stale`. */
  quotes(request: QuotesRequest): Observable<Chain>;
  /** The value, greeks and hedge of some positions. When the link drops, they too are marked `stale`. */
  risk(request: RiskRequest): Observable<Risk>;
  /** What is worth trading now, across symbols. When the link drops, it comes once more with no candidates. */
  scan(request?: ScanRequest): Observable<Scan>;
  model(request: ModelRequest): Observable<ModelView>;
  history(request: HistoryRequest): Observable<ContractHistory>;
  symbols(): Observable<SymbolInfo[]>;
  /** Has the server read a table of positions, or a broker's export. Rejects with a `ProtocolError`. */
  readPositions(file: string | Blob, query?: PositionQuery): Promise<PositionList>;
  /** How the server's recorded prices turned out. Rejects with `not_found` if it keeps no record. */
  score(query?: ScoreRequest): Promise<Score>;
  /** Completes every subscription and drops the connection. */
  close(): void;
}
