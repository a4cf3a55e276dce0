import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { InputError } from '@bellwether/engine';
import { ERRORS, ProtocolError } from '@bellwether/protocol';
import { forClient, messageOf } from '../failure.js';
import type { Telemetry } from '../telemetry.js';
import type { Access } from './access.js';
import { json, type Reply, type Route } from './route.js';
import { refuseSocket, type Stream } from './stream.js';

/** Room for a query that lists a thousand strikes. */
const HEADER_BYTES = 64 * 1024;
const HEADERS_TIMEOUT_MS = 10_000;
const REQUEST_TIMEOUT_MS = 60_000;
/** Longer than common clients and proxies keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MS = 65_000;
/** How long requests in progress, and goodbyes, may take when the server stops. */
const GRACE_MS = 3000;

/** The HTTP server: checks who is asking, finds the route, and turns any error into a code and a message. */
export class Listener {
  readonly #server: Server;

  constructor(
    private readonly routes: readonly Route[],
    private readonly stream: Stream | undefined,
    private readonly access: Access,
    private readonly telemetry: Telemetry,
  ) {
    this.#server = createServer(
      {
        maxHeaderSize: HEADER_BYTES,
        headersTimeout: HEADERS_TIMEOUT_MS,
        requestTimeout: REQUEST_TIMEOUT_MS,
        keepAliveTimeout: KEEP_ALIVE_MS,
        connectionsCheckingInterval: HEADERS_TIMEOUT_MS,
        requireHostHeader: false,
      },
      (request, response) => void this.#respond(request, response),
    );
    this.#server.on('upgrade', (request, socket, head) => {
      if (stream && request.headers.upgrade?.toLowerCase() === 'websocket')
        stream.upgrade(request, socket, head);
      else this.#declineUpgrade(request, socket, head);
    });
    this.#server.on('clientError', (error: NodeJS.ErrnoException, socket) => {
      const code = error.code === 'HPE_HEADER_OVERFLOW' ? 'too_large' : 'bad_message';
      refuseSocket(socket, new ProtocolError(code, `The request cannot be read: ${error.message}.`));
    });
  }

  /** Returns the server's address. */
  async listen(host: string, port: number, maxSockets: number): Promise<string> {
    this.#server.maxConnections = maxSockets;
    try {
      await once(this.#server.listen({ host, port, backlog: 4096 }), 'listening');
    } catch (error) {
      throw new InputError(`Cannot listen there (${messageOf(error)}). Choose another --port or --host.`);
    }
    this.#server.on('error', (error) =>
      this.telemetry.log.error({ err: error }, 'a connection could not be taken'),
    );
    return `http://${isIPv6(host) ? `[${host}]` : host}:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Takes no more connections, and lets requests in progress finish. */
  async close(): Promise<void> {
    this.stream?.close();
    const deadline = setTimeout(() => {
      this.#server.closeAllConnections();
      this.stream?.terminate();
    }, GRACE_MS);
    await new Promise((closed) => this.#server.close(closed));
    clearTimeout(deadline);
  }

  /** Java's HTTP client and `curl --http2` offer an upgrade with every request. It is read again without the offer. */
  #declineUpgrade({ method = '', url = '', headers }: IncomingMessage, socket: Duplex, head: Buffer): void {
    const fields = Object.entries(headers).filter(([name]) => name !== 'upgrade');
    const lines = [
      `${method} ${url} HTTP/1.1`,
      ...fields.map(([name, value]) => `${name}: ${String(value)}`),
    ];
    socket.unshift(Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'), head]));
    this.#server.emit('connection', socket);
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status, type, body, headers } = await this.#route(request, response).catch((error: unknown) => {
      const { code, body } = forClient(error, this.telemetry.log);
      this.telemetry.metrics.refusals.inc({ code });
      if (code === 'unauthorized') response.setHeader('www-authenticate', 'Bearer');
      return json(ERRORS[code].status, body);
    });
    // What is left of a refused body is thrown away as it comes, so that the client gets to read the refusal.
    request.resume();
    response.writeHead(status, {
      'content-type': type,
      ...(typeof body === 'function'
        ? { connection: 'close' }
        : { 'content-length': Buffer.byteLength(body) }),
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...(!this.#server.listening && { connection: 'close' }),
      ...headers,
    });
    if (typeof body !== 'function') response.end(body);
    else if (!response.destroyed) body(response);
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<Reply> {
    const { url = '', method, headers } = request;
    this.access.checkSite(request);
    if (headers.origin) response.setHeader('access-control-allow-origin', headers.origin);

    const [path] = url.split('?', 1);
    const routes = this.routes.filter((route) => route.path === path);
    const route = routes.find((candidate) => candidate.method === (method === 'HEAD' ? 'GET' : method));
    if (route) {
      if (route.needs) this.access.checkToken(request, route.needs);
      return route.handle(request, new URLSearchParams(url.slice(path.length)));
    }
    if (routes.length === 0) {
      const served = this.routes.map((each) => each.path).filter((each) => !each.includes('.'));
      const paths = [...new Set(served), ...(this.stream ? ['a WebSocket at /v1/stream'] : [])];
      throw new ProtocolError(
        'not_found',
        `There is no such route. This process serves ${paths.join(', ')}.`,
      );
    }

    const allow = routes.map((each) => each.method).join(', ');
    response.setHeader('allow', allow);
    if (method !== 'OPTIONS') throw new ProtocolError('method_not_allowed', `${path} takes ${allow}.`);
    const preflight = {
      'access-control-allow-methods': allow,
      'access-control-allow-headers': 'authorization, content-type',
    };
    return { ...json(200, {}), headers: preflight };
  }
}
