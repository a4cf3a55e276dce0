import { InputError } from '@bellwether/core-math';
import { PROVIDER_MARKETS } from '@bellwether/feed';
import { type Calendar, type Market, type MarketSpec, createCalendar, parseTime } from '@bellwether/market';
import type { ServerOptions } from '@bellwether/server';
import { loadHistories } from '../options/bar-file.js';
import { loadEvents } from '../options/events.js';
import { loadMarketQuotes } from '../options/market-quotes.js';
import type { ServeFlags } from './flags.js';

type Source = NonNullable<ServerOptions['source']>;

const DEMO_SYMBOL = 'DEMO';

/** The flags that only some feeds have a use for. */
const USED_BY = {
  bars: ['replay', 'push'],
  from: ['demo', 'replay'],
  speed: ['demo', 'replay'],
  'wall-clock': ['push'],
};

function checkUse(feed: Source['feed'], { bars, from, speed, wallClock, symbol }: ServeFlags): void {
  for (const [flag, value] of [
    ['bars', bars.at(0)],
    ['from', from],
    ['speed', speed],
    ['wall-clock', wallClock || undefined],
  ] as const) {
    if (value !== undefined && !USED_BY[flag].includes(feed)) {
      throw new InputError(
        `--${flag} has no use with --feed ${feed}. It is for ${USED_BY[flag].join(' and ')}.`,
      );
    }
  }
  if (feed === 'replay' && bars.length === 0)
    throw new InputError('--feed replay needs --bars FILE to play.');
  if (feed in PROVIDER_MARKETS && symbol.length === 0) throw new InputError(`--feed ${feed} needs --symbol.`);
}

function marketOf(feed: Source['feed'], given: MarketSpec | undefined): MarketSpec {
  const own = (PROVIDER_MARKETS as Partial<Record<string, Market>>)[feed];
  if (own && given && own !== createCalendar(given).market)
    throw new InputError(`--feed ${feed} is on the ${own} market. Leave --market out.`);
  return given ?? own ?? 'nyse';
}

/** The feeds that have option quotes, and whether those are free, and so come unasked. */
const QUOTES_FREE: Partial<Record<Source['feed'], boolean>> = {
  demo: true,
  deribit: true,
  alpaca: false,
  massive: false,
};

async function marketQuotesOf(
  feed: Source['feed'],
  flags: ServeFlags,
  calendar: Calendar,
  histories: Parameters<typeof loadMarketQuotes>[2],
): Promise<Source['marketQuotes']> {
  const isAsked = flags.marketQuotes?.includes('feed');
  if (isAsked && new Set(flags.marketQuotes).size > 1)
    throw new InputError('Give --market-quotes either feed or files.');
  if (isAsked && !(feed in QUOTES_FREE))
    throw new InputError(`--feed ${feed} has no option quotes. Give --market-quotes a file, or post them.`);
  const snapshots = await loadMarketQuotes(
    isAsked ? { ...flags, marketQuotes: undefined } : flags,
    calendar,
    histories,
  );
  if (isAsked || (flags.marketQuotes === undefined && QUOTES_FREE[feed])) return 'feed';
  return snapshots.flatMap(({ symbol, ...snapshot }) =>
    symbol === undefined ? [] : { ...snapshot, symbol },
  );
}

/** The feed that the flags describe, with its files read. */
export async function readSource(feed: Source['feed'], flags: ServeFlags): Promise<Source> {
  checkUse(feed, flags);
  const { closures, speed, wallClock, maxSymbols } = flags;
  const market = marketOf(feed, flags.market);
  const calendar = createCalendar(market, { closures });
  const from = flags.from === undefined ? undefined : parseTime(flags.from, calendar);
  const { histories } = await loadHistories(flags.bars, { ...flags, market });
  const bars = histories.flatMap(({ symbol, bars }) => bars.map((bar) => ({ ...bar, symbol })));

  const symbols = new Set(flags.symbol);
  for (const { symbol } of bars) symbols.add(symbol);
  if (feed === 'demo' && symbols.size === 0) symbols.add(DEMO_SYMBOL);
  if (symbols.size > maxSymbols) {
    throw new InputError(
      `That is ${symbols.size} symbols, and the limit is ${maxSymbols}. Raise --max-symbols.`,
    );
  }
  const known = [...symbols].map(
    (symbol) => histories.find((one) => one.symbol === symbol) ?? { symbol, bars: [] },
  );
  const events =
    flags.events === undefined ? undefined : await loadEvents(flags, calendar, known, { keepOthers: true });
  const marketQuotes = await marketQuotesOf(feed, flags, calendar, known);
  return {
    feed,
    market,
    closures,
    wallClock,
    symbols: [...symbols],
    bars,
    events,
    marketQuotes,
    from,
    speed,
  };
}
