/** The waits of a live feed. */
export interface ProviderTiming {
  /** How long after its end a bar waits for a last minute that may never come. */
  readonly graceMs: number;
  /** How often the clock is read. */
  readonly tickMs: number;
  readonly pingMs: number;
  /** The time allowed for a request, for logging in, and between signs of life on a socket. */
  readonly timeoutMs: number;
  /** A socket that answers pings but carries no data for this long, in market hours, is replaced. */
  readonly quietMs: number;
  /** The wait before a first retry. It doubles with each failure, up to 64 times this. */
  readonly retryMs: number;
  /** The wait after a rate or connection limit, unless the provider names its own. */
  readonly limitedMs: number;
  /** The pause after each page. */
  readonly pageGapMs: number;
  /** The pause between two rounds of option quotes. */
  readonly quotesMs: number;
}

export const DEFAULT_TIMING: ProviderTiming = {
  graceMs: 5000,
  tickMs: 1000,
  pingMs: 10_000,
  timeoutMs: 30_000,
  quietMs: 180_000,
  retryMs: 1000,
  limitedMs: 60_000,
  pageGapMs: 100,
  quotesMs: 30_000,
};
