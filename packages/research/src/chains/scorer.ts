import { memoise, once } from '@bellwether/core-math';
import type { ScannedChain } from '@bellwether/engine';
import { addInputs, emptyHistory } from '@bellwether/forecast';
import { BAR_MS, type Bar, type Calendar, type MarketEvent, isSameSymbol } from '@bellwether/market';
import type { Conditions } from '../scoring/outcomes.js';
import { rivalVariances } from '../scoring/rivals.js';
import { type Trade, byEntry } from '../scoring/trade.js';
import { closeTrade } from './close-trade.js';
import { type ScoringTerms, entriesIn, isClose, mayEnter } from './entries.js';
import type { Contract, Moment } from './moment.js';
import { type OpenTrade, openTrade, rehedge } from './open-trade.js';

export interface ScorerOptions extends Pick<Conditions, 'symbol' | 'settings'> {
  readonly calendar: Calendar;
  readonly events?: readonly MarketEvent[];
  readonly terms?: ScoringTerms;
}

/** Trades on one symbol's chains as they were published. Give it bars and chains in time order. */
export interface Scorer {
  /** Those that end by a chain's time go before that chain. They settle the trades that have expired. */
  addBars(bars: readonly Bar[]): void;
  /** One that repeats a time may open trades, if none has opened then, but changes no hedge. */
  addChain(chain: ScannedChain): void;
  /** Whether a snapshot of the bar that ends at `time` could open trades. */
  mayEnter(time: number): boolean;
  /** Whether open trades are due a new hedge at `time`. They also get one whenever others open. */
  mustHedge(time: number): boolean;
  /** Those of the open trades that expire after `time`. */
  contracts(time: number): Contract[];
  /** The settled ones, with a scan's candidates among them. */
  trades(): Trade[];
}

const HEDGE_EVERY_MS = 3 * BAR_MS;
/** Past this many settled trades the oldest are dropped, so that a record of any length scores in bounded memory. */
export const MOST_TRADES = 20_000;

/** The backtest on market quotes and the score of a server's record are both this, so they cannot differ in method. */
export function createScorer({
  symbol,
  calendar,
  settings,
  events: all = [],
  terms = {},
}: ScorerOptions): Scorer {
  const events = all.filter((event) => isSameSymbol(event.symbol ?? symbol, symbol));
  const conditions = { symbol, settings, events, cost: (terms.costBps ?? 0) / 10_000 };
  let history = addInputs(emptyHistory(calendar), { events }, symbol);
  let unfiled: Bar[] = [];
  let newest: Bar | undefined;
  let open: OpenTrade[] = [];
  const settled: Trade[] = [];
  // Trades without market quotes are not scored beside those with them, so they must not hold those back.
  let enteredAt = -Infinity;
  let anyEnteredAt = -Infinity;
  let hedgedAt = -Infinity;

  /** Many vendors have no bar for a closing auction, so the one before will do. With neither, the trade is lost. */
  function settleUntil(end: number, bar: Bar): void {
    for (const trade of open.filter(({ entry }) => entry.expiry <= end)) {
      const { expiry } = trade.entry;
      const last = end === expiry ? bar : newest;
      if (last && last.time >= Math.max(expiry - 2 * BAR_MS, trade.times[trade.times.length - 1]))
        settled.push(closeTrade(trade, last.close, { calendar, conditions, terms }));
    }
    open = open.filter(({ entry }) => entry.expiry > end);
    settled.splice(0, settled.length - MOST_TRADES);
  }

  function file(): void {
    history = addInputs(history, { bars: unfiled }, symbol);
    unfiled = [];
  }

  const mustHedge = (time: number): boolean =>
    open.some(({ entry }) => entry.expiry > time) &&
    time > hedgedAt &&
    (Math.floor(time / HEDGE_EVERY_MS) > Math.floor(hedgedAt / HEDGE_EVERY_MS) || isClose(calendar, time));

  return {
    addBars(bars) {
      for (const bar of bars) {
        if (newest && bar.time <= newest.time) continue;
        settleUntil(bar.time + BAR_MS, bar);
        newest = bar;
        if (unfiled.push(bar) > MOST_TRADES) file();
      }
    },

    addChain(chain) {
      const time = Date.parse(chain.time ?? '');
      if (chain.spot === null || chain.quotes.length === 0 || !newest || !(time >= hedgedAt)) return;
      const forecast = once(() => (file(), memoise(rivalVariances(history.days, calendar, time))));
      const moment: Moment = {
        chain,
        time,
        spot: chain.spot,
        calendar,
        conditions,
        rivals: (expiry) => forecast()(expiry),
      };
      const entries = mayEnter(calendar, time, chain.comparisons ? enteredAt : anyEnteredAt, terms)
        ? entriesIn(moment, terms)
        : [];
      if (entries.length === 0 && !mustHedge(time)) return;
      if (time > hedgedAt) for (const trade of open) if (trade.entry.expiry > time) rehedge(trade, moment);
      hedgedAt = time;
      if (entries.length > 0) anyEnteredAt = time;
      if (entries.length > 0 && chain.comparisons) enteredAt = time;
      open.push(...entries.map((entry) => openTrade(moment, entry)));
    },

    mayEnter: (time) => mayEnter(calendar, time, enteredAt, terms),
    mustHedge,
    contracts: (time) =>
      open.flatMap(({ entry: { expiry, strike, right } }) =>
        expiry > time ? { expiry, strike, right } : [],
      ),
    trades: () => settled.toSorted(byEntry),
  };
}
