import { setTimeout } from 'node:timers/promises';
import { BAR_MS, type Bar } from '@bellwether/market';
import type { PostedMarketQuotes } from '@bellwether/protocol';
import {
  closeAfter,
  quotesAfter,
  SESSION_BARS,
  syntheticBars,
  until,
  wireBars,
  type Scope,
} from '@bellwether/testing';
import type { RoleMember } from './cluster.js';

const HISTORY_BARS = 2 * SESSION_BARS;
/** Some five minutes of posts. */
const MOST_BARS = 6 * SESSION_BARS;
const PAUSE_MS = 600;
/** A feed that has not answered by then is left for the other. */
const POST_TIMEOUT_MS = 2500;
const RETRY_MS = 100;
const BARS_TO_A_SNAPSHOT = 4;
const BARS_TO_AN_EVENT = 16;
/** Dividends on neighbouring days would be taken for one. */
const SESSIONS_BETWEEN_DIVIDENDS = 5;

export interface Dividend {
  readonly symbol: string;
  readonly kind: 'dividend';
  readonly time: string;
  readonly value: number;
}

/** Posts a symbol's bars, quotes and events in order, each until it is acknowledged, and remembers those. */
export class Poster {
  readonly bars: Bar[] = [];
  readonly snapshots: PostedMarketQuotes[] = [];
  readonly events: Dividend[] = [];
  /** When each bar was acknowledged, by `performance.now()`. */
  readonly acknowledged: { readonly barEnd: number; readonly at: number }[] = [];
  /** It lies beyond the last bar and the first dividend, so that every chain depends on both. */
  readonly expiry: string;

  readonly #market: readonly Bar[];
  #turn: number;
  #isStopped = false;
  #isAbandoned = false;

  constructor(
    scope: Scope,
    readonly symbol: string,
    private readonly feeds: readonly RoleMember[],
    firstFeed: number,
  ) {
    this.#market = syntheticBars(symbol, HISTORY_BARS + MOST_BARS);
    this.expiry = closeAfter(this.#market[this.#market.length - 1], 3);
    this.#turn = firstFeed;
    scope.onTestFinished(() => void (this.#isAbandoned = true));
  }

  postHistory(): Promise<void> {
    return this.#postBars(this.#market.slice(0, HISTORY_BARS));
  }

  /**
   * Resolves once it has been stopped, with nothing in doubt.
   *
   * @param isQuoted Whether any subscriber has had the chain at a time. It is waited for at every other bar, so that
   *   a slow machine is not buried.
   */
  async run(isQuoted: (barEnd: number) => boolean): Promise<void> {
    for (const [index, bar] of this.#market.slice(HISTORY_BARS).entries()) {
      if (this.#isStopped) return;
      if (index % BARS_TO_AN_EVENT === 0) await this.#postDividend();
      if (index % BARS_TO_A_SNAPSHOT === 0) await this.#postQuotes();
      await this.#postBars([bar]);
      await setTimeout(PAUSE_MS);
      if (index % 2 === 1) await until('a chain', () => this.#isAbandoned || isQuoted(bar.time + BAR_MS));
    }
  }

  stop(): void {
    this.#isStopped = true;
  }

  async #postBars(bars: readonly Bar[]): Promise<void> {
    await this.#post('/v1/bars', { symbol: this.symbol, bars: wireBars(bars) });
    this.bars.push(...bars);
    this.acknowledged.push({ barEnd: bars[bars.length - 1].time + BAR_MS, at: performance.now() });
  }

  async #postQuotes(): Promise<void> {
    const snapshot = quotesAfter(this.symbol, this.bars[this.bars.length - 1], this.expiry);
    await this.#post('/v1/market-quotes', snapshot);
    this.snapshots.push(snapshot);
  }

  async #postDividend(): Promise<void> {
    const sessions = 2 + SESSIONS_BETWEEN_DIVIDENDS * this.events.length;
    const time = closeAfter(this.#market[this.#market.length - 1], sessions);
    const event = { symbol: this.symbol, kind: 'dividend', time, value: 0.25 } as const;
    await this.#post('/v1/events', { events: [event] });
    this.events.push(event);
  }

  async #post(path: string, body: object): Promise<void> {
    const request = { method: 'POST', body: JSON.stringify(body) };
    while (!this.#isAbandoned) {
      const { server } = this.feeds[this.#turn % this.feeds.length];
      const signal = AbortSignal.timeout(POST_TIMEOUT_MS);
      const answer = await server.request(path, { ...request, signal }).catch(() => undefined);
      if (answer?.status === 202) return;
      if (answer && answer.status !== 503) throw new Error(`${path} got ${JSON.stringify(answer)}`);
      this.#turn++;
      await setTimeout(RETRY_MS);
    }
    throw new Error(`${path} was never acknowledged`);
  }
}
