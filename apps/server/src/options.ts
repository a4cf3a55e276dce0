import type { LevelWithSilent } from 'pino';
import type { BrokerOptions } from './cluster/broker.js';
import type { AccessOptions } from './gateway/access.js';
import type { StreamOptions } from './gateway/stream.js';
import type { FeedOptions } from './intake/open-feed.js';
import type { PricerOptions } from './pricing/pricer.js';

export type Role = 'feed' | 'pricer' | 'gateway';

export interface ServerOptions extends AccessOptions, StreamOptions, PricerOptions {
  readonly port: number;
  /** A single process has all three. */
  readonly roles: readonly Role[];
  /** The feed role needs one. A gateway that is given `push` can add symbols too. */
  readonly source?: FeedOptions;
  /** Where a single process keeps real bars. */
  readonly dataDir?: string;
  /** Makes the process part of a cluster. */
  readonly nats?: BrokerOptions;
  readonly maxSymbols: number;
  readonly logLevel: LevelWithSilent;
  /** The wall clock. */
  readonly now?: () => number;
}
