/** The limits that every server enforces. Past one, a request is refused with a code. */
export const LIMITS = {
  /** One WebSocket message from a client. */
  frameBytes: 256 * 1024,
  /** One HTTP body. */
  bodyBytes: 8 * 1024 * 1024,
  jsonDepth: 8,
  /** Strikes in one request. */
  strikes: 1000,
  /** Expiries in one request. */
  expiries: 60,
  /** Positions in one request for risk. */
  positions: 2000,
  /** A request's own shocks. */
  shocks: 50,
  /** Posted events that a server keeps, in all and for one symbol. */
  events: 20_000,
  eventsOfSymbol: 2000,
  /** Snapshots of one symbol's option quotes that wait for its bars to reach their time. */
  earlySnapshots: 200,
  /** Values that ticks cause on one subscription, after a first second's worth at once. */
  tickValuesPerSecond: 10,
  /** Subscriptions on one connection. */
  subscriptions: 1000,
  /** Messages a second from one connection, sustained, and in one burst. */
  messagesPerSecond: 500,
  messageBurst: 5000,
} as const;
