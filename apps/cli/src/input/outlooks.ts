import { InputError } from '@bellwether/core-math';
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
  warning,
} from '@bellwether/market';
import { Option } from 'commander';
import { lastValueFrom, of } from 'rxjs';
import { type EventFlags, eventsOption, loadEvents } from '../options/events.js';
import { type MarketQuoteFlags, loadMarketQuotes, marketQuoteOptions } from '../options/market-quotes.js';
import { parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';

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
    const limit = at === undefined ? `the newest bar, ${formatTime(end)}` : '--at';
    const remedy = at === undefined ? 'newer bars' : 'a later --at';
    const message = `The market's quotes of ${symbol} begin at ${formatTime(own[0].time)}, after ${limit}, so none is used. Give ${remedy}.`;
    printDiagnostics([warning('quotes-unusable', message)]);
  }
  return known;
}

interface Loaded extends History {
  /** Left out if there was no bar by `--at`. */
  readonly outlook?: Outlook;
  /** Every snapshot that was known by then. */
  readonly marketQuotes: readonly MarketQuotes[];
  readonly fault?: string;
}

/**
 * Runs each symbol's pipeline on what was known at `--at`. For a book, `isHeld` names the symbols that need market
 * quotes, and a bad event is a `fault` of its symbol alone, as long as another is held.
 */
export async function loadOutlooks(
  histories: readonly History[],
  calendar: Calendar,
  flags: OutlookFlags,
  isHeld?: (history: History) => boolean,
): Promise<{ at?: number; symbols: Loaded[] }> {
  const settings = parseFlags(settingsSchema, flags);
  const at = flags.at === undefined ? undefined : parseTime(flags.at, calendar);
  const plugins = await loadPlugins(flags);
  if (flags.trainer === 'tensorflow')
    process.stderr.write(`note: training with TensorFlow.js on its ${plugins.trainer.backend} backend\n`);

  const known = histories.map(({ symbol, bars }) => ({
    symbol,
    bars: bars.filter(({ time }) => time + BAR_MS <= (at ?? Infinity)),
  }));
  const held = isHeld ? histories.filter(isHeld) : histories;
  const faults = new Map<string, string>();
  const onFault = (symbol: string, cause: string): void => {
    faults.set(symbol, cause);
    if (held.every((each) => faults.has(each.symbol))) throw new InputError(cause);
  };
  const events = await loadEvents(flags, calendar, known, { onFault: isHeld && onFault });
  const snapshots = await loadMarketQuotes(flags, calendar, held);
  const symbols = known.map(async (history) => {
    const { symbol, bars } = history;
    const marketQuotes = knownQuotes(snapshots, history, calendar, at);
    if (faults.has(symbol)) return { ...history, marketQuotes, fault: faults.get(symbol) };
    const outlooks = of({ bars, events, marketQuotes }).pipe(
      toOutlooks({ symbol, calendar, settings, ...plugins }),
    );
    return { ...history, marketQuotes, outlook: await lastValueFrom(outlooks, { defaultValue: undefined }) };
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
