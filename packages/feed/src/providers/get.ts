import type { Agent, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { defer, Observable, switchMap, timer } from 'rxjs';
import type { Context } from './context.js';
import { agentFor } from './proxy.js';
import { Interruption } from './retry-interruptions.js';

export interface Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Undefined if it is not JSON. */
  readonly body: unknown;
}

const LARGEST_REPLY_BYTES = 64 * 2 ** 20;

async function readBody(response: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LARGEST_REPLY_BYTES) throw new Error('the reply is too large');
    chunks.push(chunk);
  }
  let bytes = Buffer.concat(chunks);
  if (response.headers['content-encoding'] === 'gzip')
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: LARGEST_REPLY_BYTES });
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** One request, by `node:http` because `fetch` takes no proxy. A redirect is not followed: it would take the key along. */
function send({ provider, timing }: Context, url: URL, agent: Agent | undefined): Observable<Reply> {
  return new Observable<Reply>((subscriber) => {
    const fail = (reason: string): void =>
      subscriber.error(new Interruption(`${url.host}: ${reason || 'cannot connect'}`));
    subscriber.add(timer(timing.timeoutMs).subscribe(() => fail('no answer')));
    const headers = { ...provider.headers, 'Accept-Encoding': 'gzip', 'User-Agent': 'bellwether' };
    // Loaded only now, since TLS would slow the start of every command.
    const transport =
      url.protocol === 'https:'
        ? process.getBuiltinModule('node:https')
        : process.getBuiltinModule('node:http');
    const request = transport.get(url, { headers, agent }, (response) => {
      readBody(response).then(
        (body) => {
          subscriber.next({ status: response.statusCode ?? 0, headers: response.headers, body });
          subscriber.complete();
        },
        (error: unknown) => fail(String(error)),
      );
    });
    request.on('error', (error) => fail(error.message));
    return () => request.destroy();
  });
}

export function get(context: Context, url: URL): Observable<Reply> {
  return defer(() => agentFor(url)).pipe(switchMap((agent) => send(context, url, agent)));
}
