import type { EventEmitter } from 'node:events';
import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { ERRORS, LIMITS, ProtocolError, SUBPROTOCOL, type QuotesRequest } from '@bellwether/protocol';
import { WebSocketServer, type WebSocket } from 'ws';
import { forClient } from '../failure.js';
import type { Telemetry } from '../telemetry.js';
import { offeredSubprotocols, type Access } from './access.js';
import { Connection, POLICY_VIOLATION } from './connection.js';
import { EventStream } from './event-stream.js';
import type { Hub } from './hub.js';
import type { Reply } from './route.js';

export interface StreamOptions {
  readonly maxConnections: number;
  readonly heartbeatMs: number;
}

const GOING_AWAY = 1001;

/** Answers on a socket that Node's HTTP server has let go of. */
export function refuseSocket(socket: Duplex, { code, message }: ProtocolError): void {
  const { status } = ERRORS[code];
  const body = JSON.stringify({ code, message });
  const headers = `Connection: close\r\nContent-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}`;
  socket.on('error', () => undefined);
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\n${headers}\r\n\r\n${body}`, () =>
    socket.destroy(),
  );
}

/** Admits the connections that stay open, by WebSocket or for server-sent events, and keeps their heartbeat. */
export class Stream {
  readonly #connections = new Set<Connection | EventStream>();
  readonly #heartbeat: NodeJS.Timeout;
  readonly #sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LIMITS.frameBytes,
    // The outbox relies on this.
    perMessageDeflate: false,
    // Pings count towards the rate limit, and a flood of frames takes turns with the other clients.
    autoPong: false,
    allowSynchronousEvents: false,
    handleProtocols: (offered) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
  });

  constructor(
    private readonly hub: Hub,
    private readonly access: Access,
    private readonly options: StreamOptions,
    private readonly telemetry: Telemetry,
  ) {
    this.#heartbeat = setInterval(() => {
      // Pongs that arrived while the process was held up are read first.
      setImmediate(() => this.#connections.forEach((connection) => connection.beat()));
    }, options.heartbeatMs);
    this.#sockets.on('wsClientError', (error, socket) =>
      refuseSocket(socket, new ProtocolError('bad_message', `${error.message}.`)),
    );
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const handshake = (then: (client: WebSocket) => void): void =>
      this.#sockets.handleUpgrade(request, socket, head, (client) => {
        // ws has already closed the socket with the right code.
        then(
          client.on('error', (error) =>
            this.telemetry.log.debug(`a client broke the protocol: ${error.message}`),
          ),
        );
      });

    try {
      this.#admit(request);
      handshake((client) => this.#keep(new Connection(client, socket, this.hub, this.telemetry), client));
    } catch (error) {
      const refusal = forClient(error, this.telemetry.log);
      const { code, message } = refusal;
      this.telemetry.metrics.refusals.inc({ code });
      if (code !== 'unauthorized' || !offeredSubprotocols(request).includes(SUBPROTOCOL)) {
        refuseSocket(socket, refusal);
        return;
      }
      // A browser hides a failed handshake's status from the page, which has to know that it should ask for a token.
      handshake((client) => {
        client.send(JSON.stringify({ type: 'error', code, message }));
        client.close(POLICY_VIOLATION, code);
      });
    }
  }

  /** A chain at every bar, as server-sent events. */
  async events(request: QuotesRequest): Promise<Reply> {
    this.#checkRoom();
    // A refusal must come before the headers do.
    await this.hub.quotes(request);
    this.#checkRoom();
    const body = (response: ServerResponse): void => {
      const chains = this.hub.subscribe({ ...request, type: 'subscribe', id: 'events' });
      this.#keep(new EventStream(response, chains, this.telemetry), response);
    };
    // nginx would hold the events back to fill its buffer.
    return { status: 200, type: 'text/event-stream', body, headers: { 'x-accel-buffering': 'no' } };
  }

  /** Says goodbye to every client. */
  close(): void {
    clearInterval(this.#heartbeat);
    this.#sockets.close();
    for (const client of this.#sockets.clients) client.close(GOING_AWAY, 'the server is stopping');
    for (const connection of this.#connections) if (connection instanceof EventStream) connection.close();
  }

  terminate(): void {
    for (const client of this.#sockets.clients) client.terminate();
  }

  #admit(request: IncomingMessage): void {
    this.access.checkSite(request);
    if (request.url?.split('?')[0] !== '/v1/stream')
      throw new ProtocolError('not_found', 'The stream is at /v1/stream.');
    this.access.checkToken(request, 'read');
    this.#checkRoom();
  }

  #checkRoom(): void {
    const { maxConnections } = this.options;
    if (this.#connections.size >= maxConnections) {
      throw new ProtocolError('unavailable', `The server has its limit of ${maxConnections} connections.`);
    }
  }

  #keep(connection: Connection | EventStream, client: EventEmitter): void {
    const { clients } = this.telemetry.metrics;
    clients.set(this.#connections.add(connection).size);
    client.on('close', () => {
      this.#connections.delete(connection);
      clients.set(this.#connections.size);
    });
  }
}
