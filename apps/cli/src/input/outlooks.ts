import {
  type Chain,
  type ChainRequest,
  type Outlook,
  type PluginNames,
  addVerdicts,
  loadPlugins,
  settingsSchema,
  toOutlooks,
  toQuotes,
} from '@bellwether/engine';
import { freshness } from '@bellwether/feed';
import {
  type Calendar,
  type MarketQuotes,
  type SymbolHistory,
  BAR_MS,
  formatTime,
  parseTime,
} from '@bellwether/market';
import { Option } from 'commander';
import { lastValueFrom, of } from 'rxjs';
import { type EventFlags, eventsOption, loadEvents } from '../options/events.js';
import { type MarketQuoteFlags, loadMarketQuotes, marketQuoteOptions } from '../options/market-quotes.js';
import { parseFlags } from '../options/parse.js';
import { printRemarks } from '../output/remarks.js';

export interface OutlookFlags extends EventFlags, MarketQuoteFlags, PluginNames {
  readonly at?: string;
}

type History = Pick<SymbolHistory, 'symbol' | 'bars'>;

/** What is known beside the bars, and when. */
export function outlookOptions(): Option[] {
  return [
    new Option(
      '--at <time>',
      'use only the bars that had ended by then, and the quotes seen by then (default: all)',
    ),
    eventsOption(),
    ...marketQuoteOptions(),
  ];
}

/** Without `--at`, it is taken to be just before the next bar would end. */
function knownQuotes(
  snapshots: readonly MarketQuotes[],
  { symbol, bars }: History,
  calendar: Calendar,
  at?: number,
): MarketQuotes[] {
  const own = snapshots.filter((snapshot) => snapshot.symbol === symbol);
  const newest = bars.at(-1);
  if (!newest) return [];
  const end = newest.time + BAR_MS;
  const until = at ?? Math.max(calendar.nextSession(end).open, end) + BAR_MS - 1;
  const known = own.filter(({ time }) => time <= until);
  if (own.length > 0 && known.length === 0) {
    const [limit, remedy] =
      at === undefined ? [`the newest bar, ${formatTime(end)}`, 'newer bars'] : ['--at', 'a later --at'];
    printRemarks({
      notes: [],
      warnings: [
        `The market's quotes of ${symbol} begin at ${formatTime(own[0].time)}, after ${limit}, so none is used. Give ${remedy}.`,
      ],
    });
  }
  return known;
}

/** Runs each symbol's pipeline on what was known at `--at`. A symbol with no bar by then has no outlook. */
export async function loadOutlooks(
  histories: readonly History[],
  calendar: Calendar,
  flags: OutlookFlags,
): Promise<{ at?: number; symbols: (History & { outlook?: Outlook })[] }> {
  const settings = parseFlags(settingsSchema, flags);
  const at = flags.at === undefined ? undefined : parseTime(flags.at, calendar);
  const plugins = await loadPlugins(flags);
  if (flags.trainer === 'tensorflow')
    process.stderr.write(`note: training with TensorFlow.js on its ${plugins.trainer.backend} backend\n`);

  const known = histories.map(({ symbol, bars }) => ({
    symbol,
    bars: bars.filter(({ time }) => time + BAR_MS <= (at ?? Infinity)),
  }));
  const events = await loadEvents(flags, calendar, known);
  const snapshots = await loadMarketQuotes(flags, calendar, histories);
  const symbols = known.map(async (history) => {
    const { symbol, bars } = history;
    const outlooks = of({ bars, events, marketQuotes: knownQuotes(snapshots, history, calendar, at) }).pipe(
      toOutlooks({ symbol, calendar, settings, ...plugins }),
    );
    return { ...history, outlook: await lastValueFrom(outlooks, { defaultValue: undefined }) };
  });
  return { at, symbols: await Promise.all(symbols) };
}

/** An outlook's chain as a server would give it at `now`: stale, and with no advice, if a bar is overdue. */
export async function chainAt(outlook: Outlook, request: ChainRequest, now?: number): Promise<Chain> {
  const chain = await lastValueFrom(of(outlook).pipe(toQuotes(request)));
  if (now === undefined || chain.status === 'warming') return chain;
  const { calendar, time } = outlook.model;
  return addVerdicts({ ...chain, status: freshness({ calendar, newestBarEnd: time, now }) }, calendar);
}
