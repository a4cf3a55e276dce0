import { availableParallelism } from 'node:os';
import { settingsSchema } from '@bellwether/engine';
import { PROVIDER_NAMES } from '@bellwether/feed';
import { SESSIONS_KEPT } from '@bellwether/forecast';
import type { MarketSpec } from '@bellwether/market';
import { symbolSchema } from '@bellwether/protocol';
import { Option } from 'commander';
import { barFileOptions } from '../options/bar-file.js';
import { eventsOption } from '../options/events.js';
import { inGroup } from '../options/help.js';
import { quoteFileOptions } from '../options/market-quotes.js';
import { modelOptions } from '../options/model.js';
import { decimal, list, repeated } from '../options/parse.js';
import * as z from 'zod';

export const FEEDS = ['demo', 'replay', 'push', ...PROVIDER_NAMES] as const;
export const DEFAULT_PORT = 8080;

const originSchema = z
  .url({ protocol: /^https?$/, error: 'give each site as https://host, with its port if it has one' })
  .transform((url) => new URL(url).origin);

const pathSchema = z.string().min(1, 'give a path');

/** What `serve` can be told, with its limits and defaults. The flags for reading files pass through to the reader. */
export const serveFlagsSchema = settingsSchema.loose().extend({
  trainer: z.enum(['gauss-newton', 'tensorflow']).default('gauss-newton'),
  imitator: pathSchema.optional(),
  forecaster: pathSchema.optional(),
  feed: z
    .enum(FEEDS)
    .transform((feed) => (feed === 'polygon' ? 'massive' : feed))
    .optional(),
  symbol: z.array(symbolSchema).default([]),
  bars: z.array(pathSchema).default([]),
  events: pathSchema.optional(),
  marketQuotes: z.array(pathSchema).optional(),
  quotedAt: z.string().optional(),
  quotedExpiry: z.string().optional(),
  quoteDelay: z.number().optional(),
  from: z.string().optional(),
  speed: z
    .union([z.literal(Infinity), z.number().min(0.01)], 'give a number from 0.01 up, or max')
    .optional(),
  wallClock: z.boolean().optional(),
  market: z.custom<MarketSpec>().optional(),
  closures: z.array(z.string()).default([]),

  host: z.string().min(1, 'give an address, such as 127.0.0.1').default('127.0.0.1'),
  port: z.int().min(0).max(65_535).default(DEFAULT_PORT),
  allowOrigin: z.array(originSchema).default([]),
  dataDir: pathSchema.optional(),
  record: z.boolean().optional(),
  keepSessions: z
    .int()
    .min(SESSIONS_KEPT, `a model reads ${SESSIONS_KEPT} sessions, so keep at least that many`)
    .max(1e6)
    .optional(),
  workers: z.int().min(1).max(256).default(availableParallelism()),
  maxSymbols: z.int().min(1).default(1000),
  maxConnections: z.int().min(1).default(10_000),
  heartbeatMs: z.int().min(100).max(3_600_000).default(30_000),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),

  nats: z.array(z.string()).optional(),
  role: z.array(z.enum(['feed', 'pricer', 'gateway'])).optional(),
  natsCreds: pathSchema.optional(),
  natsCa: pathSchema.optional(),
  natsCert: pathSchema.optional(),
  natsKey: pathSchema.optional(),
  natsReplicas: z.int().min(1).max(5).optional(),
});

export type ServeFlags = z.output<typeof serveFlagsSchema>;

const defaults = serveFlagsSchema.parse({});

function option(
  flags: string,
  description: string,
  parse?: (text: string, previous: never) => unknown,
): Option {
  const created = new Option(flags, description);
  return parse ? created.argParser(parse as (text: string) => unknown) : created;
}

export function serveOptions(): Option[] {
  const speed = (text: string): number => (text === 'max' ? Infinity : decimal(text));
  return [
    ...inGroup('The feed:', [
      option('--feed <name>', 'where bars come from').choices(FEEDS),
      option('--symbol <symbols>', 'the symbols to follow, or to take from --bars', list),
      option('--bars <file>', 'bars to replay, or the history for push; repeat it for more files', repeated),
      eventsOption(),
      option(
        '--market-quotes <file>',
        "the market's bids and asks, or feed for the provider's (default: feed for demo and deribit)",
        repeated,
      ),
      ...quoteFileOptions(),
      option('--from <time>', 'where demo and replay start to play; earlier bars are the history'),
      option('--speed <x>', 'times real time, or max (default: 150 for demo, 300 for replay)', speed),
      option('--wall-clock', 'with push: quotes turn stale when a bar is a minute overdue'),
    ]),
    ...barFileOptions()
      .filter(({ long }) => long !== '--symbol')
      .map((each) => each.helpGroup(each.helpGroupHeading ?? 'The feed:')),
    ...modelOptions(),
    ...inGroup('The server:', [
      option('--host <address>', `any but loopback needs BELLWETHER_TOKEN (default: ${defaults.host})`),
      option('--port <port>', `0 picks a free one (default: ${defaults.port})`, decimal),
      option('--data-dir <dir>', 'where real bars are stored (default: in memory only)'),
      option('--record', "keep each symbol's default chain as published, in --data-dir or the broker"),
      option(
        '--keep-sessions <count>',
        'prune older bars, quotes and chains (default: keep them all)',
        decimal,
      ),
      option(
        '--allow-origin <origins>',
        'other sites that may use the server, or stand before it as a proxy',
        list,
      ),
      option('--workers <count>', 'threads that fit and price (default: one for each core)', decimal),
      option('--max-symbols <count>', `(default: ${defaults.maxSymbols})`, decimal),
      option('--max-connections <count>', `on the stream (default: ${defaults.maxConnections})`, decimal),
      option(
        '--heartbeat-ms <ms>',
        `how long a client has to answer a ping (default: ${defaults.heartbeatMs})`,
        decimal,
      ),
      option('--log-level <level>', 'debug, info, warn, error or silent (default: info)'),
      option('--config <file>', 'a JSON object of these settings, such as {"data-dir": "bars"}'),
    ]),
    ...inGroup('A cluster:', [
      option('--nats <urls>', 'the NATS JetStream broker to work through', list),
      option('--role <roles>', 'feed, pricer or gateway (default: all three)', list),
      option('--nats-creds <file>', 'NATS credentials'),
      option('--nats-ca <file>', "the authority that signed the broker's certificate"),
      option('--nats-cert <file>', 'a client certificate'),
      option('--nats-key <file>', "the client certificate's key"),
      option(
        '--nats-replicas <count>',
        'brokers that hold each stream: 3 to outlive one (default: 1)',
        decimal,
      ),
    ]),
  ];
}
