import { groupBy } from '@bellwether/core-math';
import {
  type Calendar,
  type Diagnostic,
  closingRootOf,
  formatOptionSymbol,
  note,
  someOf,
  underlyingOf,
} from '@bellwether/market';
import type * as wire from '@bellwether/protocol';
import type { Diagnosed, Result } from '../terms/result.js';
import { type ScannedChain, type TradingCosts, multiplierOf, tradesIn } from './trade.js';

/** Money is for one contract. */
export type Candidate = Result<wire.Candidate>;

/** What is worth trading now, best first. */
export type Scan = Result<wire.Scan, Diagnosed>;

interface MarketChain {
  readonly chain: ScannedChain;
  readonly calendar: Calendar;
}

const DEFAULT_TOP = 20;

const PREMIUM = note(
  'premium-only',
  "Where the reason is premium, the only edge is the market's usual one. That is pay for bearing crashes, which the hedge risk understates.",
);

function whyUnscanned(
  { symbol, status, feedState, quotes }: ScannedChain,
  calendar: Calendar,
): string | undefined {
  if (multiplierOf(symbol, calendar) === undefined) return "the size of this market's contracts is not known";
  if (status !== 'live') return `prices are ${status}, not live`;
  if (feedState === 'stale') return 'the feed has stopped';
  const seen = quotes.flatMap(({ market }) => market ?? []);
  if (seen.length === 0) return 'there are no market quotes';
  if (seen.some(({ untradable }) => !untradable)) return undefined;
  const newest = seen.reduce((a, b) => (a.time < b.time ? b : a));
  return `the market's quotes, last seen at ${newest.time}, cannot be traded now`;
}

/** One note for each cause. */
function unscanned(chains: readonly MarketChain[]): Diagnostic[] {
  const byCause = groupBy(chains, ({ chain, calendar }) => whyUnscanned(chain, calendar));
  return [...byCause].flatMap(([cause, some]) => {
    if (cause === undefined) return [];
    const symbols = some.map(({ chain }) => chain.symbol);
    const details = symbols.length === 1 ? { symbol: symbols[0] } : {};
    return note('not-scanned', `No scan of ${someOf(symbols)}: ${cause}.`, details);
  });
}

/** Of a chain's contracts, those that are worth trading. Any order. */
export function candidatesIn(chain: ScannedChain, calendar: Calendar, costs: TradingCosts = {}): Candidate[] {
  const { symbol } = chain;
  const multiplier = multiplierOf(symbol, calendar);
  if (multiplier === undefined) return [];
  const tradeOf = tradesIn(chain, calendar, costs);
  return chain.quotes.flatMap((quote) => {
    const { expiry, strike, right, market, fair } = quote;
    const trade = tradeOf(quote);
    if (!trade || !market || !fair) return [];
    const { date, close } = calendar.nextSession(Date.parse(expiry) - 1);
    const root = Date.parse(expiry) === close ? closingRootOf(symbol, calendar.market) : underlyingOf(symbol);
    return {
      symbol,
      contract: formatOptionSymbol({ root, expiry: date, strike, right }, calendar.market),
      expiry,
      strike,
      right,
      side: trade.side,
      tradePrice: trade.tradePrice,
      quotedAt: market.time,
      fair: fair.price,
      costs: multiplier * trade.costs,
      profit: multiplier * trade.profit,
      hedgeRisk: multiplier * fair.hedgeRisk,
      profitOverRisk: trade.profit / fair.hedgeRisk,
      reason: fair.reason,
    };
  });
}

/** Ranks the candidates of several symbols' chains by profit over risk. */
export function scanChains(
  chains: readonly MarketChain[],
  { top = DEFAULT_TOP, ...costs }: TradingCosts & { readonly top?: number } = {},
): Scan {
  const candidates = chains
    .flatMap(({ chain, calendar }) => candidatesIn(chain, calendar, costs))
    .sort((a, b) => b.profitOverRisk - a.profitOverRisk || a.contract.localeCompare(b.contract))
    .slice(0, top);
  const bySymbol = chains.toSorted((a, b) => a.chain.symbol.localeCompare(b.chain.symbol));
  const warnings = bySymbol
    .filter(({ chain }) => candidates.some(({ symbol }) => symbol === chain.symbol))
    .flatMap(({ chain: { symbol, diagnostics = [] } }) => diagnostics.map((each) => ({ symbol, ...each })));
  const premium = candidates.some(({ reason }) => reason === 'premium') ? [PREMIUM] : [];
  return { candidates, diagnostics: [...unscanned(bySymbol), ...warnings, ...premium] };
}
