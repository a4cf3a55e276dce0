import * as z from 'zod';
import { clientMessageSchema, quotesRequestSchema } from '../wire/requests.js';
import { errorSchema, serverMessageSchema, symbolListSchema } from '../wire/answers.js';
import { chainSchema } from '../wire/chain.js';
import {
  eventFilterSchema,
  eventsReceiptSchema,
  quotesReceiptSchema,
  receiptSchema,
  removalSchema,
  withdrawalSchema,
  withdrawnSchema,
} from '../wire/changes.js';
import { eventListSchema, postedEventSchema, postedEventsSchema } from '../wire/events.js';
import { positionQuerySchema } from '../wire/position-query.js';
import { postedBarsSchema, postedMarketQuotesSchema, postedTicksSchema } from '../wire/posts.js';
import {
  barPageSchema,
  marketQuotePageSchema,
  pageRequestSchema,
  recordPageSchema,
  scoreRequestSchema,
  scoreSchema,
} from '../wire/record.js';
import { positionListSchema, riskRequestSchema, riskSchema } from '../wire/risk.js';
import { scanRequestSchema, scanSchema } from '../wire/scan.js';

/** Every body and message, by the name that generated clients give its type. */
export const BODIES = {
  BarPage: barPageSchema,
  Chain: chainSchema,
  ClientMessage: clientMessageSchema,
  Error: errorSchema,
  EventList: eventListSchema,
  EventsReceipt: eventsReceiptSchema,
  Health: z.object({ status: z.string() }),
  MarketQuotePage: marketQuotePageSchema,
  Object: z.object({}),
  PositionList: positionListSchema,
  PostedBars: postedBarsSchema,
  PostedEvents: postedEventsSchema,
  PostedMarketQuotes: postedMarketQuotesSchema,
  PostedTicks: postedTicksSchema,
  QuotesReceipt: quotesReceiptSchema,
  Receipt: receiptSchema,
  RecordPage: recordPageSchema,
  Risk: riskSchema,
  RiskRequest: riskRequestSchema,
  Scan: scanSchema,
  Score: scoreSchema,
  ServerMessage: serverMessageSchema,
  SymbolList: symbolListSchema,
  Withdrawn: withdrawnSchema,
};

export type BodyName = keyof typeof BODIES;

export interface Operation {
  readonly route: `${'get' | 'post' | 'delete'} /${string}`;
  readonly summary: string;
  /** Default: the read token. A change takes the write token, and is answered with 202. */
  readonly access?: 'open' | 'change';
  readonly query?: z.ZodObject;
  /** A `file` is any bytes. */
  readonly body?: BodyName | 'file';
  readonly reply: BodyName | 'text';
  /** Whether it also sends its reply again and again, as server-sent events. */
  readonly streams?: true;
}

const quotesQuerySchema = quotesRequestSchema.extend({
  strikes: z.string().optional().describe('A list, with ranges such as 200:300:5. Default: those near spot.'),
});

/** By operation id. A test holds these to the routes that a server has. */
export const OPERATIONS: Record<string, Operation> = {
  getQuotes: {
    route: 'get /v1/quotes',
    summary: 'A chain',
    query: quotesQuerySchema,
    reply: 'Chain',
    streams: true,
  },
  getScan: {
    route: 'get /v1/scan',
    summary: 'What is worth trading now',
    query: scanRequestSchema,
    reply: 'Scan',
  },
  getRisk: {
    route: 'post /v1/risk',
    summary: "A book's value, hedge and risk",
    body: 'RiskRequest',
    reply: 'Risk',
  },
  readPositions: {
    route: 'post /v1/positions',
    summary: "A table or a broker's export, as it is understood",
    query: positionQuerySchema,
    body: 'file',
    reply: 'PositionList',
  },
  getSymbols: { route: 'get /v1/symbols', summary: 'The symbols', reply: 'SymbolList' },
  removeSymbol: {
    route: 'delete /v1/symbols',
    summary: 'Remove a posted symbol that has no bars',
    access: 'change',
    query: removalSchema,
    reply: 'Object',
  },
  getBars: { route: 'get /v1/bars', summary: 'Stored bars', query: pageRequestSchema, reply: 'BarPage' },
  postBars: {
    route: 'post /v1/bars',
    summary: 'Add or correct bars',
    access: 'change',
    body: 'PostedBars',
    reply: 'Receipt',
  },
  withdrawBars: {
    route: 'delete /v1/bars',
    summary: 'Withdraw bars',
    access: 'change',
    query: withdrawalSchema,
    reply: 'Withdrawn',
  },
  getEvents: {
    route: 'get /v1/events',
    summary: 'The events in force',
    query: eventFilterSchema,
    reply: 'EventList',
  },
  postEvents: {
    route: 'post /v1/events',
    summary: 'Add or correct events',
    access: 'change',
    body: 'PostedEvents',
    reply: 'EventsReceipt',
  },
  withdrawEvent: {
    route: 'delete /v1/events',
    summary: 'Withdraw an event',
    access: 'change',
    query: postedEventSchema.pick({ symbol: true, kind: true, time: true }),
    reply: 'Withdrawn',
  },
  getMarketQuotes: {
    route: 'get /v1/market-quotes',
    summary: 'Stored option quotes',
    query: pageRequestSchema,
    reply: 'MarketQuotePage',
  },
  postMarketQuotes: {
    route: 'post /v1/market-quotes',
    summary: 'A snapshot of option quotes',
    access: 'change',
    body: 'PostedMarketQuotes',
    reply: 'QuotesReceipt',
  },
  postTicks: {
    route: 'post /v1/ticks',
    summary: 'Prices between bars',
    access: 'change',
    body: 'PostedTicks',
    reply: 'Receipt',
  },
  getRecord: {
    route: 'get /v1/record',
    summary: 'Chains as they were published',
    query: pageRequestSchema,
    reply: 'RecordPage',
  },
  getScore: {
    route: 'get /v1/score',
    summary: 'How the recorded prices and hedges turned out',
    query: scoreRequestSchema,
    reply: 'Score',
  },
  getOpenApi: { route: 'get /v1/openapi.json', summary: 'This document', reply: 'Object' },
  getMetrics: { route: 'get /metrics', summary: 'Metrics for Prometheus', reply: 'text' },
  getHealth: { route: 'get /healthz', summary: 'Whether it is alive', access: 'open', reply: 'Health' },
  getReadiness: {
    route: 'get /readyz',
    summary: 'Whether it should get traffic',
    access: 'open',
    reply: 'Health',
  },
};
