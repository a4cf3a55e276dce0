/** The options that bear on an error, each with the value to try if one is known. */
type Remedies = { option: string; value?: string }[];

interface ErrorKind {
  /** The HTTP status that goes with the code. */
  readonly status: number;
  /** Whether the fault can pass by itself. A subscription outlives such an error, and ends at any other. */
  readonly transient: boolean;
}

/** Every error code of the protocol, on HTTP and on the stream alike. */
export const ERRORS = {
  /** Not JSON, or not a message of this protocol. */
  bad_message: { status: 400, transient: false },
  /** Well formed, but it cannot be answered: an expiry on a holiday, say. */
  bad_request: { status: 400, transient: false },
  /** A posted bar that cannot be real. Nothing from its request was stored. */
  bad_bar: { status: 400, transient: false },
  limit_exceeded: { status: 400, transient: false },
  unauthorized: { status: 401, transient: false },
  /** The wrong Origin or Host, or a token that may only read. */
  forbidden: { status: 403, transient: false },
  not_found: { status: 404, transient: false },
  unknown_symbol: { status: 404, transient: false },
  method_not_allowed: { status: 405, transient: false },
  /** The connection already has a subscription with this id. That one goes on. */
  duplicate_id: { status: 409, transient: false },
  /** The symbol's bars come from the server's own feed. */
  read_only: { status: 409, transient: false },
  too_large: { status: 413, transient: false },
  rate_limited: { status: 429, transient: true },
  /** The symbol's model failed, and is being rebuilt. */
  pricing_failed: { status: 500, transient: true },
  internal: { status: 500, transient: false },
  /** The server is full or stopping, or cannot reach its broker or the symbol's pricer. */
  unavailable: { status: 503, transient: true },
  /** The bars could not be written, and were not taken. */
  storage_failed: { status: 507, transient: true },
} as const satisfies Record<string, ErrorKind>;

export type ErrorCode = keyof typeof ERRORS;

/** A refusal or a fault, with its code. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The options that bear on it, if any do. */
    readonly remedies?: Remedies,
  ) {
    super(message);
  }

  /** As it goes on the wire. */
  get body(): Pick<ProtocolError, 'code' | 'message' | 'remedies'> {
    return { code: this.code, message: this.message, remedies: this.remedies };
  }
}
