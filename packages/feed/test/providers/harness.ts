import { BAR_MS, createCalendar } from '@bellwether/market';
import { MockProvider } from '@bellwether/testing';
import { vi } from 'vitest';
import { PROVIDER_MARKETS, demoBars, providerFeed } from '../../src/index.js';

export const PROVIDERS = ['alpaca', 'massive', 'binance', 'deribit'];
const SYMBOLS = ['AAA', 'BBB'];

/** A time on Tuesday 2026-03-10, in UTC. New York opens at 13:30. */
export const at = (clock) => Date.parse(`2026-03-10T${clock}Z`);

export const until = (condition) => vi.waitFor(condition, { timeout: 60_000, interval: 15 });

const keyOf = ({ symbol, time }) => `${time} ${symbol}`;
const sorted = (bars) => bars.toSorted((a, b) => a.time - b.time || (a.symbol < b.symbol ? -1 : 1));

/** From the open of the session before 15:00, to some hours after. */
function createMarket(name, count) {
  const calendar = createCalendar(name);
  const from = calendar.previousSession(at('15:00')).open;
  const market = SYMBOLS.flatMap((symbol) => {
    const bars = demoBars({ symbol, calendar, from });
    return Array.from({ length: count }, () => ({ symbol, ...bars.next().value }));
  });
  return { calendar, market };
}

const MARKETS = { nyse: createMarket('nyse', 160), crypto: createMarket('crypto', 420) };

/** A mock provider at 15:02, and the means to follow it with a feed that wants one closed session. */
export async function stage(test, provider) {
  const { calendar, market } = MARKETS[PROVIDER_MARKETS[provider]];
  const mock = await MockProvider.start(test, provider, market, at('15:02'));

  const run = {
    mock,
    batches: [],
    notices: [],
    error: undefined,
    /** The bars that have ended by the mock's clock. */
    truth: () => sorted(market.filter((bar) => bar.time + BAR_MS <= mock.time)),
    /** The last version of each bar that the feed sent. */
    bars: () => sorted([...new Map(run.batches.flat().map((bar) => [keyOf(bar), bar])).values()]),
    bar: (symbol, clock) => run.bars().find((bar) => bar.symbol === symbol && bar.time === at(clock)),
    row: (symbol, clock) => mock.rows.find((row) => row.symbol === symbol && row.time === at(clock)),
    agrees: () => until(() => test.expect(JSON.stringify(run.bars())).toBe(JSON.stringify(run.truth()))),
    noticed: (pattern) => until(() => test.expect(run.notices.join('\n')).toMatch(pattern)),
    failed: () => until(() => run.error ?? Promise.reject(new Error('the feed has not failed'))),
    joined: (times = 1) =>
      until(() => test.expect(mock.subscribed ? mock.upgradesAt.length : 0).toBeGreaterThanOrEqual(times)),

    feed: ({ env, timing, ...options } = {}) =>
      providerFeed({
        provider,
        symbols: SYMBOLS,
        calendar,
        sessions: 1,
        env: { ...mock.env, ...env },
        now: () => mock.time,
        onNotice: (notice) => run.notices.push(notice),
        timing: {
          tickMs: 5,
          retryMs: 4,
          limitedMs: 40,
          pageGapMs: 0,
          graceMs: provider === 'deribit' ? 0 : 5000,
          ...timing,
        },
        ...options,
      }),

    /** What an Observable has emitted so far, until the test ends. */
    collect(observable) {
      const values = [];
      const subscription = observable.subscribe((value) => values.push(value));
      test.onTestFinished(() => subscription.unsubscribe());
      return values;
    },

    follow(options) {
      const feed = run.feed(options);
      run.ticks = run.collect(feed.ticks);
      const subscription = feed.batches.subscribe({
        next: (bars) => run.batches.push(bars),
        error: (error) => (run.error = error),
      });
      test.onTestFinished(() => subscription.unsubscribe());
      return subscription;
    },

    /** Follows the mock until the 15:00 bar is through, by when the first backfill is over. */
    async followLive(options) {
      const subscription = run.follow(options);
      await run.joined();
      mock.advanceTo(at('15:05'));
      await run.agrees();
      return subscription;
    },
  };
  return run;
}
