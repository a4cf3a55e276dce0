import {
  concatMap,
  delay,
  EMPTY,
  expand,
  from,
  map,
  mergeMap,
  Observable,
  of,
  switchMap,
  timer,
  toArray,
} from 'rxjs';
import { z } from 'zod';
import { fatal, type Context } from './context.js';
import type { HistoryQuery, Page, Part } from './provider.js';
import { Interruption, refusal, requestedWaitMs, retryInterruptions } from './retry-interruptions.js';

const complaintSchema = z
  .looseObject({ message: z.unknown(), msg: z.unknown(), error: z.unknown() })
  .partial();

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function complaint(body: unknown): string | undefined {
  const { message, msg, error } = complaintSchema.safeParse(body).data ?? {};
  return [message, msg, error].find((text) => typeof text === 'string');
}

interface Reply {
  readonly response: Response;
  readonly body: unknown;
}

function get({ provider, timing }: Context, url: URL): Observable<Reply> {
  return new Observable<Reply>((subscriber) => {
    const request = new AbortController();
    const fail = (reason: string): void => subscriber.error(new Interruption(`${url.host}: ${reason}`));
    subscriber.add(timer(timing.timeoutMs).subscribe(() => fail('no answer')));
    // A redirect is not followed, because it would take the key along.
    fetch(url, { headers: provider.headers, redirect: 'manual', signal: request.signal })
      .then(async (response) => {
        subscriber.next({ response, body: parseJson(await response.text()) });
        subscriber.complete();
      })
      .catch((error: unknown) => fail(String(error instanceof Error ? (error.cause ?? error) : error)));
    return () => request.abort();
  });
}

function readPage(context: Context, url: URL, query: HistoryQuery, { response, body }: Reply): Page {
  if (!response.ok) {
    const detail = [query.symbol, complaint(body)].filter(Boolean).join(': ');
    throw refusal(context, response.status, (name) => response.headers.get(name), detail);
  }
  let page: Page;
  try {
    page = context.provider.readPage(body, url, query);
  } catch {
    throw new Interruption(`${url.host} sent something other than bars`);
  }
  if (page.next && (page.next.origin !== url.origin || page.next.href === url.href)) {
    throw fatal(context, `refused to follow a link to a next page on ${page.next.host}: check the REST URL`);
  }
  return page;
}

/** One page, followed by the pause that is due before the next request. */
function fetchPage(context: Context, url: URL, query: HistoryQuery): Observable<Page> {
  return get(context, url).pipe(
    switchMap((reply) => {
      const header = (name: string): string | null => reply.response.headers.get(name);
      const spent = header('x-ratelimit-remaining') === '0';
      const pauseMs = (spent ? requestedWaitMs(header) : undefined) ?? context.timing.pageGapMs;
      return of(readPage(context, url, query, reply)).pipe(delay(pauseMs));
    }),
    retryInterruptions(context, 'history'),
  );
}

/** Every part of the symbols that starts at `from` or later and has ended by `to`, fetched one page at a time. */
export function fetchHistory(
  context: Context,
  symbols: readonly string[],
  range: Omit<HistoryQuery, 'symbol'>,
): Observable<Part[]> {
  const { provider } = context;
  return from(symbols).pipe(
    map((symbol): HistoryQuery => ({ symbol, ...range })),
    mergeMap((query) => provider.firstPages(query).map((url) => ({ url, query }))),
    concatMap(({ url, query }) =>
      fetchPage(context, url, query).pipe(
        expand(({ next }) => (next ? fetchPage(context, next, query) : EMPTY)),
      ),
    ),
    // The newest row may still be forming, and nothing marks it.
    mergeMap(({ parts }) =>
      parts.filter(({ time }) => time >= range.from && time + provider.partMs <= range.to),
    ),
    toArray(),
  );
}
