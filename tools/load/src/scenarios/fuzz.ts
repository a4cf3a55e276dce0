import { createRandom, type Random } from '@bellwether/core-math';
import { errorSchema, LIMITS } from '@bellwether/protocol';
import type { WebSocket } from 'ws';
import {
  type Api,
  endOf,
  openSocket,
  Peer,
  SESSION_BARS,
  SMALL_MODEL,
  startServer,
  syntheticBars,
  tickAfter,
  wireBars,
  withScope,
} from '@bellwether/testing';
import { malformed } from './malformed.js';

const INPUTS_A_BAR = 100;
/** Text that is not UTF-8, a broken rule, and a frame past the limit. */
const CLEAN_CLOSES = [1007, 1008, 1009];

const MESSAGES = [
  { type: 'subscribe', id: 'a', symbol: 'XYZ', expiries: ['2025-01-17'], strikes: [50], rights: ['call'] },
  {
    type: 'subscribe',
    id: 'a',
    topic: 'history',
    symbol: 'XYZ',
    expiry: '2025-01-17',
    strike: 50,
    right: 'put',
  },
  { type: 'subscribe', id: 'a', contracts: ['XYZ250117C00050000'], exercise: 'european' },
  { type: 'subscribe', id: 'a', topic: 'risk', positions: [{ symbol: 'XYZ250117C00050000', quantity: 1 }] },
  { type: 'unsubscribe', id: 'a' },
];

export interface FuzzFigures {
  readonly inputs: number;
  /** How many inputs got each error code or close code. */
  readonly outcomes: Readonly<Record<string, number>>;
  /** Inputs that got anything else. */
  readonly unexpected: readonly string[];
  /** Chains that a well-behaved client beside them did not get. */
  readonly missed: number;
}

/** The code of a refusal. An `internal` error is the server's own bug, and does not count. */
function codeOf(answer: unknown): string | undefined {
  const code = errorSchema.safeParse(answer).data?.code;
  return code === 'internal' ? undefined : code;
}

function sendFrame(socket: WebSocket, input: Buffer, random: Random): Promise<string | undefined> {
  return new Promise((resolve) => {
    socket.removeAllListeners('message').removeAllListeners('close');
    socket.on('message', (data: Buffer) => resolve(codeOf(JSON.parse(data.toString()))));
    socket.on('close', (code) => resolve(CLEAN_CLOSES.includes(code) ? `close ${code}` : undefined));
    socket.send(input, { binary: random.integer(20) === 0 });
  });
}

async function sendBody(server: Api, path: string, input: Buffer): Promise<string | undefined> {
  return codeOf((await server.request(path, { method: 'POST', body: new Uint8Array(input) })).body);
}

/** Sends seeded malformed frames and bodies by turns, while a well-behaved client follows the bars. */
export function fuzz({ inputs = 10_000, seed = 1 } = {}): Promise<FuzzFigures> {
  return withScope(async (scope) => {
    const random = createRandom(seed);
    const bars = syntheticBars('XYZ', 2 * SESSION_BARS + Math.ceil(inputs / INPUTS_A_BAR));
    const live = bars.slice(2 * SESSION_BARS);
    const server = await startServer(scope, ['--feed', 'push', ...SMALL_MODEL]);
    await server.post('XYZ', bars.slice(0, -live.length));
    const bystander = await Peer.open(scope, server.url);
    await bystander.subscribe('a', { symbol: 'XYZ' });

    const outcomes: Record<string, number> = {};
    const unexpected: string[] = [];
    let socket = await openSocket(scope, server.url);
    for (let index = 0; index < inputs; index++) {
      const bar = live[Math.floor(index / INPUTS_A_BAR)];
      if (index % INPUTS_A_BAR === 0) await server.post('XYZ', [bar]);
      if (socket.readyState !== socket.OPEN) socket = await openSocket(scope, server.url);

      const isFrame = index % 2 === 0;
      const posts: [string, object][] = [
        ['/v1/bars', { symbol: 'XYZ', bars: wireBars([bar]) }],
        ['/v1/ticks', tickAfter('XYZ', bar, 1000, bar.close)],
        [
          '/v1/market-quotes',
          { symbol: 'XYZ', time: endOf(bar), quotes: [{ expiry: '2025-01-17', strike: 50, right: 'put' }] },
        ],
      ];
      const [path, body] = posts[index % posts.length];
      const input = isFrame
        ? malformed(random, MESSAGES[random.integer(MESSAGES.length)], LIMITS.frameBytes)
        : malformed(random, body, LIMITS.bodyBytes);
      const outcome = await (isFrame ? sendFrame(socket, input, random) : sendBody(server, path, input));
      if (outcome) outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      else unexpected.push(input.toString().slice(0, 300));
    }

    await bystander.chainAfter('a', live[live.length - 1]);
    const heard = new Set(bystander.chains('a').map(({ time }) => time));
    return { inputs, outcomes, unexpected, missed: live.filter((bar) => !heard.has(endOf(bar))).length };
  });
}
