import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { WebSocketServer, type WebSocket } from 'ws';
import { alpaca } from './alpaca.js';
import { binance } from './binance.js';
import { deribit } from './deribit.js';
import type { Action, Dialect, Option, StreamClient, Reply, Row, Trade } from './dialect.js';
import { massive } from './massive.js';

const DIALECTS = { alpaca, massive, binance, deribit };

/** Five minutes that fold back into the bar. Each holds a different one of its prices. */
function minutesOf(bar: Row): Row[] {
  const fifth = Math.floor(bar.volume / 5);
  return [bar.open, bar.high, bar.low, bar.open, bar.close].map((price, i) => ({
    symbol: bar.symbol,
    time: bar.time + i * 60_000,
    open: price,
    high: price,
    low: price,
    close: price,
    volume: i < 4 ? fifth : bar.volume - 4 * fifth,
  }));
}

/** A provider on loopback, with a clock that the test moves. Its public fields switch on faults. */
export class MockProvider {
  /** The whole market, past and future, at the provider's own bar length. */
  rows: Row[];
  actions: Action[] = [];
  options: Option[] = [];
  pageRows = 10_000;
  /** How far history lags the clock. */
  lagMs = 0;
  /** The socket stays open, and carries no bars. */
  silent = false;
  answersPings = true;
  /** Each of these queues takes the place of the next few right answers. A hole lets one through. */
  readonly replies: (Reply | undefined)[] = [];
  readonly upgradeStatuses: number[] = [];
  readonly loginFrames: unknown[] = [];

  readonly requests: { url: URL; at: number }[] = [];
  /** What clients have sent on the stream. */
  readonly heard: Record<string, unknown>[] = [];
  readonly upgradesAt: number[] = [];
  readonly peers = new Map<WebSocket, StreamClient>();

  private readonly dialect: Dialect;
  private readonly sockets = new WebSocketServer({ noServer: true, autoPong: false });
  private readonly http = createServer((request, response) => {
    const { status = 200, headers, body } = this.answer(request);
    const gzip = request.headers['accept-encoding']?.includes('gzip') && body !== undefined;
    response.writeHead(status, { ...headers, ...(gzip && { 'content-encoding': 'gzip' }) });
    response.end(gzip ? gzipSync(JSON.stringify(body), { level: 1 }) : JSON.stringify(body));
  });

  private constructor(
    private readonly name: keyof typeof DIALECTS,
    bars: readonly Row[],
    public time: number,
  ) {
    this.dialect = DIALECTS[name];
    this.rows = this.dialect.rowMs === 60_000 ? bars.flatMap(minutesOf) : [...bars];
    this.http.on('upgrade', (request, socket, head) => {
      this.upgradesAt.push(performance.now());
      const status = this.upgradeStatuses.shift();
      if (status)
        socket.on('error', () => undefined).end(`HTTP/1.1 ${status} No\r\nConnection: close\r\n\r\n`);
      else this.sockets.handleUpgrade(request, socket, head, (client) => this.welcome(client, request));
    });
  }

  /** Serves five-minute `bars` as they stand at `time`, until the test ends. */
  static async start(
    test: { onTestFinished(cleanUp: () => void): void },
    name: keyof typeof DIALECTS,
    bars: readonly Row[],
    time: number,
  ): Promise<MockProvider> {
    const mock = new MockProvider(name, bars, time);
    await once(mock.http.listen(0, '127.0.0.1'), 'listening');
    test.onTestFinished(() => {
      mock.drop();
      mock.http.close().closeAllConnections();
    });
    return mock;
  }

  /** The variables that point a feed here, with keys that work. */
  get env(): Record<string, string> {
    const prefix = `BELLWETHER_${this.name.toUpperCase()}`;
    const urls = {
      [`${prefix}_REST_URL`]: `http://${this.host}`,
      [`${prefix}_STREAM_URL`]: `ws://${this.host}`,
    };
    return { ...this.dialect.keys, ...urls };
  }

  get subscribed(): boolean {
    return [...this.peers.values()].some((peer) => peer.channels.size > 0);
  }

  /** Moves the clock, and streams the rows that ended meanwhile. */
  advanceTo(time: number): void {
    const { rowMs } = this.dialect;
    const ended = this.rows.filter((row) => row.time + rowMs > this.time && row.time + rowMs <= time);
    this.time = time;
    if (!this.silent) this.publish(ended);
  }

  /** Adds or replaces a row after its time, as a late trade does. */
  correct(row: Row): void {
    const others = this.rows.filter(({ symbol, time }) => symbol !== row.symbol || time !== row.time);
    this.rows = [...others, row].sort((a, b) => a.time - b.time);
    this.publish([row], true);
  }

  publish(rows: readonly Row[], corrected = false): void {
    for (const peer of this.peers.values()) this.dialect.publish(peer, rows, corrected);
  }

  trade(trade: Trade): void {
    for (const peer of this.peers.values()) this.dialect.trade(peer, trade);
  }

  send(frame: unknown): void {
    for (const peer of this.peers.values()) peer.send(frame);
  }

  /** Cuts every socket, with no closing frame. */
  drop(): void {
    for (const socket of this.peers.keys()) socket.terminate();
    this.peers.clear();
  }

  private get host(): string {
    return `127.0.0.1:${(this.http.address() as AddressInfo).port}`;
  }

  private urlOf(request: IncomingMessage): URL {
    return new URL(request.url ?? '/', `http://${this.host}`);
  }

  private answer(request: IncomingMessage): Reply {
    const url = this.urlOf(request);
    this.requests.push({ url, at: performance.now() });
    const known = this.time - this.lagMs;
    // The newest row is served while it is still forming, with part of its volume.
    const lookup = (symbol: string, from: number, to: number): Row[] =>
      this.rows
        .filter((row) => row.symbol === symbol && row.time >= from && row.time <= Math.min(to, known))
        .filter((row) => this.lagMs === 0 || row.time + this.dialect.rowMs <= known)
        .map((row) => (row.time + this.dialect.rowMs > known ? { ...row, volume: 1 } : row));
    const { time, actions, options, pageRows } = this;
    return (
      this.replies.shift() ??
      this.dialect.answer(url, request.headers, { time, lookup, actions, options, pageRows })
    );
  }

  private welcome(socket: WebSocket, request: IncomingMessage): void {
    const peer: StreamClient = {
      channels: new Set(),
      authenticated: false,
      send: (frame) => socket.send(JSON.stringify(frame)),
    };
    this.peers.set(socket, peer);
    socket.on('error', () => undefined).on('close', () => this.peers.delete(socket));
    socket.on('ping', (payload) => {
      if (this.answersPings) socket.pong(payload);
    });
    socket.on('message', (data: Buffer) => {
      const message = JSON.parse(data.toString()) as Record<string, unknown>;
      this.heard.push(message);
      const frame = this.loginFrames.shift();
      if (frame) peer.send(frame);
      else this.dialect.hear(peer, message);
    });
    this.dialect.greet(peer, this.urlOf(request));
  }
}
