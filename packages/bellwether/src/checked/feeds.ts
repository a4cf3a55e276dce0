import { type Checks, guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/feed';
import type { SymbolBar } from '@bellwether/market';
import { anyNumber, number } from './numbers.js';
import { calendar, time } from './vocabulary.js';

const callback = is.optional(is.function);
const scheduler = is.optional(is.having('schedule', "one of RxJS's schedulers"));
const symbols = is.listOf(is.string);
const sessions = is.integerFrom(0);
const seed = is.optional(number);
const PACING: Checks<bare.Pacing> = { speed: anyNumber, ready: callback, scheduler };

/** Whether the numbers could be real is for `barFault` to say. */
const bars = is.listOf(
  is.shape<SymbolBar>({
    symbol: is.optional(is.string),
    time,
    open: anyNumber,
    high: anyNumber,
    low: anyNumber,
    close: anyNumber,
    volume: anyNumber,
  }),
);

export const demoBars: typeof bare.demoBars = guarded(bare.demoBars, {
  options: is.options<bare.DemoBarsOptions>({ symbol: is.string, calendar, from: time, seed }),
});
export const demoFeed: typeof bare.demoFeed = guarded(bare.demoFeed, {
  options: is.options<bare.DemoOptions>({ ...PACING, symbols, calendar, from: time, sessions, seed }),
});
export const replayFeed: typeof bare.replayFeed = guarded(bare.replayFeed, {
  options: is.options<bare.ReplayOptions>({ ...PACING, bars, from: is.optional(time) }),
});
export const paceBars: typeof bare.paceBars = guarded(bare.paceBars, {
  speed: anyNumber,
  scheduler,
  ready: callback,
});

export const pushFeed: typeof bare.pushFeed = guarded(
  (history) => {
    const feed = bare.pushFeed(history);
    return Object.assign(feed, { push: guarded(feed.push.bind(feed), { bars }) });
  },
  { history: is.optional(bars) },
);

export const freshness: typeof bare.freshness = guarded(bare.freshness, {
  question: is.options<Parameters<typeof bare.freshness>[0]>({
    calendar,
    newestBarEnd: is.optional(time),
    now: time,
    graceMs: is.optional(is.nonNegative),
  }),
});

const wait = is.optional(is.numberThat('milliseconds, from 0 up', (value) => value >= 0));

export const providerFeed: typeof bare.providerFeed = guarded(bare.providerFeed, {
  options: is.options<bare.ProviderOptions>({
    provider: is.oneOf(...bare.PROVIDER_NAMES),
    symbols,
    calendar,
    sessions,
    ticks: is.optional(is.boolean),
    env: is.optional(is.object),
    onNotice: callback,
    timing: is.optional(
      is.options<NonNullable<bare.ProviderOptions['timing']>>({
        graceMs: wait,
        tickMs: wait,
        pingMs: wait,
        timeoutMs: wait,
        quietMs: wait,
        retryMs: wait,
        limitedMs: wait,
        pageGapMs: wait,
        quotesMs: wait,
      }),
    ),
    now: callback,
    uniform: callback,
  }),
});
