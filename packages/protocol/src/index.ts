export { connect, type Client, type ClientOptions, type ConnectionState } from './client/client.js';
export { ERRORS, ProtocolError, type ErrorCode } from './errors.js';
export { LIMITS } from './limits.js';
export { parseStrikes } from './strikes.js';
export {
  errorSchema,
  serverMessageSchema,
  symbolListSchema,
  type ServerMessage,
  type SymbolInfo,
} from './wire/answers.js';
export { chainSchema, type Chain, type ContractHistory, type Quote, type Status } from './wire/chain.js';
export {
  eventListSchema,
  postedEventSchema,
  postedEventsSchema,
  type ListedEvent,
  type PostedEvent,
} from './wire/events.js';
export { symbolSchema, type Right } from './wire/fields.js';
export { SUBPROTOCOL, TOKEN_SUBPROTOCOL_PREFIX } from './wire/handshake.js';
export type { ModelView } from './wire/model-view.js';
export {
  clientMessageSchema,
  postedBarsSchema,
  quotesRequestSchema,
  type ClientMessage,
  type HistoryRequest,
  type ModelRequest,
  type PostedBars,
  type QuotesRequest,
  type Subscribe,
} from './wire/requests.js';
