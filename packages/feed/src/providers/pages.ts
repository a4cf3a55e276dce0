import {
  concatMap,
  delay,
  EMPTY,
  expand,
  from,
  identity,
  map,
  type MonoTypeOperatorFunction,
  type Observable,
  of,
  switchMap,
  toArray,
} from 'rxjs';
import { z } from 'zod';
import { fatal, type Context } from './context.js';
import { get, type Reply } from './get.js';
import type { Page, Resource } from './provider.js';
import { Interruption, refusal, requestedWaitMs } from './retry-interruptions.js';

const complaintSchema = z
  .looseObject({ message: z.unknown(), msg: z.unknown(), error: z.unknown() })
  .partial();

function complaint(body: unknown): string | undefined {
  const { message, msg, error } = complaintSchema.safeParse(body).data ?? {};
  return (
    [message, msg, error].find((text) => typeof text === 'string') ?? (error ? complaint(error) : undefined)
  );
}

function readPage<Item>(
  context: Context,
  resource: Resource<Item>,
  url: URL,
  { status, headers, body }: Reply,
): Page<Item> {
  if (status < 200 || status >= 300) {
    const detail = [resource.symbol, complaint(body)].filter(Boolean).join(': ');
    throw refusal(
      context,
      { url, status, headers, detail, retryWhen: resource.retryWhen?.(body) },
      resource.advice,
    );
  }
  let page: Page<Item>;
  try {
    page = resource.read(body, url);
  } catch {
    throw new Interruption(`${url.host} sent something other than ${resource.what}`);
  }
  if (page.next && (page.next.origin !== url.origin || page.next.href === url.href)) {
    throw fatal(context, `refused to follow a link to a next page on ${page.next.host}: check the REST URL`);
  }
  return page;
}

/** All of a resource, fetched one page at a time. Each is followed by the pause that is due before the next request. */
export function fetchPages<Item>(
  context: Context,
  resource: Resource<Item>,
  retryPage: MonoTypeOperatorFunction<Page<Item>> = identity,
): Observable<Item[]> {
  const gapMs = context.timing.pageGapMs * (resource.slowness ?? 1);
  const fetchPage = (url: URL): Observable<Page<Item>> =>
    get(context, url).pipe(
      switchMap((reply) => {
        const spent = reply.headers['x-ratelimit-remaining'] === '0';
        const pauseMs = (spent ? requestedWaitMs(reply.headers) : undefined) ?? gapMs;
        return of(readPage(context, resource, url, reply)).pipe(delay(pauseMs));
      }),
      retryPage,
    );
  return from(resource.urls).pipe(
    concatMap((url) => fetchPage(url).pipe(expand(({ next }) => (next ? fetchPage(next) : EMPTY)))),
    toArray(),
    map((pages) => pages.flatMap(({ items }) => items)),
  );
}
