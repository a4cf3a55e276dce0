import type { IncomingHttpHeaders } from 'node:http';
import { DAY_MS } from '@bellwether/market';
import { defer, retry, throwError, timer, type MonoTypeOperatorFunction } from 'rxjs';
import { fatal, notify, type Context } from './context.js';
import type { Advice, Urgency } from './provider.js';
import { proxyFor } from './proxy.js';

/** A failure that should pass by itself. */
export class Interruption extends Error {
  /** @param waitMs The least wait before trying again. 0 asks for none, and is granted to a first failure only. */
  constructor(
    message: string,
    readonly waitMs?: number,
  ) {
    super(message);
  }
}

const MOST_DOUBLINGS = 6;
/** Binance's longest ban. */
const LONGEST_WAIT_MS = 3 * DAY_MS;

/** Exponential, and jittered over its upper half so that clients who failed together do not return together. */
export function backoffMs(failures: number, retryMs: number, uniform: number): number {
  return (retryMs * 2 ** Math.min(failures - 1, MOST_DOUBLINGS) * (1 + uniform)) / 2;
}

/** The wait that a reply's headers ask for, if any. */
export function requestedWaitMs(headers: IncomingHttpHeaders): number | undefined {
  const retryAfter = Number(headers['retry-after']) * 1000;
  // The reset is a time on the provider's clock, so it is measured from the reply's own date.
  const reset = Number(headers['x-ratelimit-reset']) * 1000 - Date.parse(String(headers.date));
  const waitMs = [retryAfter, reset].find((ms) => ms > 0);
  return waitMs && Math.min(waitMs, LONGEST_WAIT_MS);
}

interface Refused {
  readonly url: URL;
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly detail?: string;
  /** What the reply's body says, which counts for more than its status. */
  readonly retryWhen?: Urgency;
}

/** The error for an HTTP status other than success, on a request or on a socket's upgrade. */
export function refusal(
  context: Context,
  { url, status, headers, detail = '', retryWhen }: Refused,
  adviceFor: Advice,
): Error {
  const what = `HTTP ${status}${detail && ` (${detail})`}${proxyFor(url) ? ', through the proxy' : ''}`;
  const limited = retryWhen === 'much later' || [403, 418, 429].includes(status);
  const passing = retryWhen !== undefined || [408, 413, 418, 429, 499].includes(status) || status >= 500;
  if (status === 407)
    return fatal(context, `the proxy wants a login: put it in HTTPS_PROXY. The reply was ${what}`);
  const advice = passing ? undefined : adviceFor(status);
  if (advice) return fatal(context, `${advice}. The reply was ${what}`);
  return new Interruption(what, requestedWaitMs(headers) ?? (limited ? context.timing.limitedMs : undefined));
}

/**
 * Subscribes again after each `Interruption`, for ever. Only an attempt that outlasts the longest backoff clears
 * the count of failures: were logging in enough, two servers on one account would evict each other at full speed.
 */
export function retryInterruptions<T>(context: Context, subject: string): MonoTypeOperatorFunction<T> {
  const { now, timing, uniform } = context;
  return (attempt) =>
    defer(() => {
      let failures = 0;
      let startedAt = 0;
      return defer(() => {
        startedAt = now();
        return attempt;
      }).pipe(
        retry({
          delay: (error: unknown) => {
            if (!(error instanceof Interruption)) return throwError(() => error);
            failures = now() - startedAt > timing.retryMs * 2 ** MOST_DOUBLINGS ? 1 : failures + 1;
            const atOnce = error.waitMs === 0 && failures === 1;
            const waitMs = atOnce ? 0 : (error.waitMs ?? 0) + backoffMs(failures, timing.retryMs, uniform());
            notify(context, `${subject}: ${error.message}; trying again in ${(waitMs / 1000).toFixed(1)} s`);
            return timer(waitMs);
          },
        }),
      );
    });
}
