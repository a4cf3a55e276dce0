export { connect } from './client/client.js';
export type { Client, ClientOptions, ConnectionState } from './client/types.js';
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
export type { Diagnostic } from './wire/diagnostic.js';
export { eventListSchema, postedEventSchema, postedEventsSchema, type ListedEvent } from './wire/events.js';
export { symbolSchema, type Exercise, type Right } from './wire/fields.js';
export { SUBPROTOCOL, TOKEN_SUBPROTOCOL_PREFIX } from './wire/handshake.js';
export type { ModelView } from './wire/model-view.js';
export { type PositionQuery, positionQuerySchema } from './wire/position-query.js';
export {
  postedBarsSchema,
  postedMarketQuotesSchema,
  postedTicksSchema,
  type PostedBars,
  type PostedMarketQuotes,
  type PostedTicks,
} from './wire/posts.js';
export {
  barPageSchema,
  marketQuotePageSchema,
  pageRequestSchema,
  recordPageSchema,
  scoreRequestSchema,
  scoreSchema,
  type BarPage,
  type MarketQuotePage,
  type PageRequest,
  type RecordedChain,
  type Score,
  type ScoreRequest,
} from './wire/record.js';
export {
  clientMessageSchema,
  quotesRequestSchema,
  type ClientMessage,
  type HistoryRequest,
  type ModelRequest,
  type QuotesRequest,
  type Subscribe,
} from './wire/requests.js';
export {
  positionListSchema,
  riskRequestSchema,
  type Attribution,
  type Portfolio,
  type Position,
  type PositionList,
  type Risk,
  type RiskRequest,
  type UnderlyingRisk,
} from './wire/risk.js';
export { scanRequestSchema, scanSchema, type Candidate, type Scan, type ScanRequest } from './wire/scan.js';
export { eventFilterSchema, removalSchema, withdrawalSchema } from './wire/changes.js';
export { openApiDocument } from './openapi/document.js';
