import { settingsSchema } from '@bellwether/engine';
import {
  BAR_MS,
  note,
  plural,
  warning,
  type Bar,
  type Diagnostic,
  type MarketEvent,
} from '@bellwether/market';
import type { Chain } from '@bellwether/protocol';
import { createScorer, scoreTrades, type Scorer, type ScoringTerms, type Trade } from '@bellwether/research';
import { calendarOf, FEEDS, type Listing } from '../listing.js';
import { answerCalls } from '../threads/calls.js';
import { yieldToPrices } from '../threads/priority.js';
import { decodeChain, gapBetween } from './chains.js';

/** The symbol that is being scored. */
interface Walk {
  readonly listing: Listing;
  readonly scorer: Scorer;
  /** Those that the chains have not reached, oldest first. */
  bars: readonly Bar[];
  readonly models: Set<string | undefined>;
  newest?: number;
  gaps: number;
}

const trades: Trade[] = [];
const remarks: Diagnostic[] = [];
let walk: Walk;

yieldToPrices();

function passBars(until: number): void {
  const later = walk.bars.findIndex(({ time }) => time + BAR_MS > until);
  const count = later < 0 ? walk.bars.length : later;
  walk.scorer.addBars(walk.bars.slice(0, count));
  walk.bars = walk.bars.slice(count);
}

function remarksOn({ listing: { symbol, feed }, gaps, models }: Walk): Diagnostic[] {
  const found = [
    FEEDS[feed].kind === 'synthetic' &&
      warning(
        'record-synthetic',
        `The market of ${symbol} is synthetic, so its score says nothing of a real one.`,
        { symbol },
      ),
    gaps > 0 &&
      note(
        'record-gaps',
        `The record of ${symbol} has ${plural(gaps, 'gap')}, through which hedges stayed as they were.`,
        { symbol },
      ),
    models.size > 1 &&
      note(
        'record-mixed',
        `The record of ${symbol} is of ${models.size} versions or settings, and is scored at the first one's rate.`,
        { symbol },
      ),
  ];
  return found.filter((each) => each !== false);
}

const offered = {
  /** @param first The first chain to be scored, which says on what terms it was priced. */
  async begin(
    listing: Listing,
    events: readonly MarketEvent[],
    terms: ScoringTerms,
    first: Uint8Array,
  ): Promise<void> {
    const { closures, ...rates } = (await decodeChain(first)).heading.terms;
    const asRecorded = { ...listing, closures: [...new Set([...listing.closures, ...closures])] };
    const options = {
      symbol: listing.symbol,
      calendar: calendarOf(asRecorded),
      settings: settingsSchema.parse(rates),
      events,
      terms,
    };
    walk = { listing: asRecorded, scorer: createScorer(options), bars: [], models: new Set(), gaps: 0 };
  },

  addBars(bars: readonly Bar[]): void {
    passBars(Infinity);
    walk.bars = bars;
  },

  async addChain(time: number, bytes: Uint8Array): Promise<void> {
    passBars(time);
    if (gapBetween(walk.newest ?? time, time, calendarOf(walk.listing))) walk.gaps++;
    walk.newest = time;
    if (!walk.scorer.mayEnter(time) && !walk.scorer.mustHedge(time)) return;
    const chain = JSON.parse((await decodeChain(bytes)).json) as Chain;
    walk.models.add(chain.fingerprint?.model);
    walk.scorer.addChain(chain);
  },

  end(): void {
    passBars(Infinity);
    for (const trade of walk.scorer.trades()) trades.push(trade);
    remarks.push(...remarksOn(walk));
  },

  /** The JSON of a `Score`. */
  score(symbol: string, withTrades: boolean): string {
    trades.sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
    const { summary, trades: scored, diagnostics } = scoreTrades(trades);
    return JSON.stringify({
      symbol,
      summary,
      ...(withTrades && { trades: scored }),
      diagnostics: [...diagnostics, ...remarks],
    });
  },
};

export type Scoring = typeof offered;

answerCalls(offered);
