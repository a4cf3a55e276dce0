import { groupBy } from '@bellwether/core-math';
import {
  type Chain,
  type ChainRequest,
  type Inputs,
  type ModelOptions,
  type Outlook,
  quoteOutlook,
  settingsSchema,
  toOutlooks,
} from '@bellwether/engine';
import {
  BAR_MS,
  type Bar,
  type Calendar,
  type MarketEvent,
  type MarketQuotes,
  formatTime,
} from '@bellwether/market';
import { Subject } from 'rxjs';
import { type ScoringTerms, lastExpiry } from './entries.js';
import { createScorer } from './scorer.js';
import type { Trade } from '../scoring/trade.js';

export interface QuotedHistory {
  readonly bars: readonly Bar[];
  readonly events?: readonly MarketEvent[];
  /** Oldest first. */
  readonly marketQuotes: readonly MarketQuotes[];
}

/** The end of the bar to which a snapshot belongs. Quotes from a closed market are those of its last close. */
function barEndOf({ time }: MarketQuotes, calendar: Calendar): number {
  return calendar.nextSession(time).open < time
    ? Math.ceil(time / BAR_MS) * BAR_MS
    : calendar.previousSession(time).close;
}

/** The default chain, which a server records. If a horizon is asked for, every listed expiry within it. */
function entryRequest(
  snapshots: readonly MarketQuotes[],
  time: number,
  calendar: Calendar,
  terms: ScoringTerms,
): ChainRequest {
  if (terms.sessions === undefined) return {};
  const last = lastExpiry(calendar, time, terms);
  const listed = new Set(snapshots.flatMap(({ quotes }) => quotes.map(({ expiry }) => expiry)));
  return { expiries: [...listed].filter((expiry) => time < expiry && expiry <= last).map(formatTime) };
}

function joined(a: Chain, b: Chain): Chain {
  return {
    ...a,
    quotes: [...a.quotes, ...b.quotes],
    comparisons: [...(a.comparisons ?? []), ...(b.comparisons ?? [])],
  };
}

/**
 * Runs a symbol's pipeline through its bars and market quotes, and hands a scorer the chains that it needs. Neither
 * is shown a bar that has not ended, or a snapshot of a later bar. `onChain` sees each chain, and what it came from.
 */
export function walkQuotes(
  options: ModelOptions,
  { bars, events = [], marketQuotes }: QuotedHistory,
  terms: ScoringTerms,
  onChain?: (chain: Chain, outlook: Outlook) => void,
): Trade[] {
  const { symbol, calendar } = options;
  const scorer = createScorer({
    symbol,
    calendar,
    settings: settingsSchema.parse(options.settings ?? {}),
    events,
    terms,
  });
  const arrivals = groupBy(marketQuotes, (snapshot) => barEndOf(snapshot, calendar));
  const inputs = new Subject<Inputs>();
  let newest: Outlook | Error | undefined;
  inputs.pipe(toOutlooks(options)).subscribe({
    next: (outlook) => (newest = outlook),
    error: (error: Error) => (newest = error),
  });
  inputs.next({ events });

  const publish = (more: Inputs, time: number, request?: ChainRequest): void => {
    inputs.next(more);
    if (newest instanceof Error) throw newest;
    if (!newest) return;
    const contracts = scorer
      .contracts(time)
      .map((contract) => ({ ...contract, expiry: formatTime(contract.expiry) }));
    const outlook = newest;
    const requests = [...(request ? [request] : []), ...(contracts.length > 0 ? [{ contracts }] : [])];
    if (requests.length === 0) return;
    const chain = requests.map((each) => quoteOutlook(outlook, each)).reduce(joined);
    scorer.addChain(chain);
    onChain?.(chain, outlook);
  };

  let fedBars = 0;
  let fedSnapshots = 0;
  const unfed = (index: number, until: number): Inputs => {
    const known = marketQuotes.slice(fedSnapshots).filter(({ time }) => time <= until);
    const more = { bars: bars.slice(fedBars, index + 1), marketQuotes: known };
    fedBars = index + 1;
    fedSnapshots += known.length;
    return more;
  };
  for (const [index, bar] of bars.entries()) {
    const time = bar.time + BAR_MS;
    scorer.addBars([bar]);
    const own = arrivals.get(time) ?? [];
    const inBar = own.filter((snapshot) => snapshot.time <= time);
    if (inBar.length > 0 && scorer.mayEnter(time))
      publish(unfed(index, time), time, entryRequest(inBar, time, calendar, terms));
    else if (scorer.mustHedge(time)) publish(unfed(index, time), time);
    // The hedges of the close are set before any later quotes are seen.
    const late = own.find((snapshot) => snapshot.time > time);
    if (late && scorer.mayEnter(time))
      publish(unfed(index, late.time), time, entryRequest([late], time, calendar, terms));
  }
  return scorer.trades();
}
